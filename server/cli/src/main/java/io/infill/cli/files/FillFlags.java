package io.infill.cli.files;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.TimePrecision;
import io.infill.fill.Aggregate;
import io.infill.fill.Fill;
import io.infill.fill.Select;
import io.infill.fill.ops.Policy;
import io.infill.fill.ops.Policy.Method;
import io.infill.fill.text.Span;
import io.infill.fill.text.ValueText;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how the fill command makes each column. */
final class FillFlags {
  /** What a step's rows become. */
  enum Summary {
    MEAN,
    SUM,
    MIN,
    MAX,
    INCREASE
  }

  /** Reads --method, and lists its words. */
  static final class Methods implements ITypeConverter<ForColumn<Method>>, Iterable<String> {
    @Override
    public ForColumn<Method> convert(String text) {
      return ForColumn.parse(text, Method.class);
    }

    @Override
    public Iterator<String> iterator() {
      return ForColumn.words(Method.class).iterator();
    }
  }

  /** Reads --aggregate, and lists its words. */
  static final class Summaries implements ITypeConverter<ForColumn<Summary>>, Iterable<String> {
    @Override
    public ForColumn<Summary> convert(String text) {
      return ForColumn.parse(text, Summary.class);
    }

    @Override
    public Iterator<String> iterator() {
      return ForColumn.words(Summary.class).iterator();
    }
  }

  @Option(
      names = "--method",
      paramLabel = "[COLUMN=]METHOD",
      converter = Methods.class,
      completionCandidates = Methods.class,
      description =
          "One of ${COMPLETION-CANDIDATES}; linear by default. May be repeated for single columns.")
  private List<ForColumn<Method>> methods = new ArrayList<>();

  @Option(
      names = "--aggregate",
      paramLabel = "[COLUMN=]HOW",
      converter = Summaries.class,
      completionCandidates = Summaries.class,
      description =
          "mean, sum, min, max or increase of the rows in each step, in place of the value at its start. May be repeated for single columns.")
  private List<ForColumn<Summary>> summaries = new ArrayList<>();

  @Option(names = "--band", description = "Add the ends of the 90%% band of estimate or linear.")
  private boolean hasBand;

  @Option(
      names = "--value",
      paramLabel = "VALUE",
      description = "What the method constant fills in.")
  private @Nullable String value;

  @Option(
      names = "--max-gap",
      paramLabel = "LENGTH",
      description = "Draw no line across a longer gap, and carry no value further.")
  private @Nullable String maxGap;

  @Option(
      names = "--turn",
      paramLabel = "SIZE",
      description = "The full circle of the method circular; 360 by default.")
  private @Nullable Double turn;

  @Mixin private EstimateOptions estimate = new EstimateOptions();

  /** Refuses options that do not go together, before the file is read. */
  void check() {
    Set<Method> used = EnumSet.of(general());
    methods.forEach(each -> used.add(each.choice()));
    if (used.contains(Method.CONSTANT) != (value != null)) {
      throw invalid("--method constant and --value go together");
    }
    if (maxGap != null && used.stream().noneMatch(Method.ofNeighbours()::contains)) {
      throw invalid("--max-gap goes with a method that looks at the neighbours");
    }
    if (hasBand && used.stream().noneMatch(Method::hasBand)) {
      throw invalid("--band goes with --method estimate or linear");
    }
    if (turn != null && !used.contains(Method.CIRCULAR)) {
      throw invalid("--turn goes with --method circular");
    }
    if (estimate.areGiven() && !used.contains(Method.ESTIMATE)) {
      throw invalid("--period, --alone, --peers and --ahead go with --method estimate");
    }
  }

  private Method general() {
    boolean valueIsTaken = methods.stream().anyMatch(each -> each.choice() == Method.CONSTANT);
    return ForColumn.general(methods, "--method")
        .orElse(value == null || valueIsTaken ? Method.LINEAR : Method.CONSTANT);
  }

  /** A column of the output, with its fill. */
  record Chosen(Select select, boolean isAggregate, boolean hasBand) {}

  /** Returns what is selected of each of a file's series, and notes what does not suit one. */
  List<Chosen> choose(Map<Series, String> titles, TimePrecision precision, Consumer<String> notes) {
    Map<Series, Method> ownMethods = ForColumn.named(methods, "--method", titles);
    Map<Series, Summary> ownSummaries = ForColumn.named(summaries, "--aggregate", titles);
    Summary usual = ForColumn.general(summaries, "--aggregate").orElse(null);
    estimate.checkPeers(titles.keySet(), notes);
    List<Chosen> chosen = new ArrayList<>();
    titles.forEach(
        (series, title) -> {
          String column = "Column %s is %s".formatted(ValueText.shown(title), series.type());
          Method method = ownMethods.getOrDefault(series, general());
          Summary summary = ownSummaries.getOrDefault(series, usual);
          if (summary != null && !series.type().isNumeric()) {
            String problem = column + ", which has no " + ForColumn.word(summary);
            if (ownSummaries.containsKey(series)) {
              throw invalid(problem);
            }
            notes.accept(problem + "; it gets its value at the start of each step.");
            summary = null;
          }
          if (!suits(method, series.type())) {
            notes.accept(
                "%s, which this %s fill leaves empty; --method previous fills any type."
                    .formatted(column, ForColumn.word(method)));
          }
          Select select = summary == null ? Select.of(series) : aggregate(summary, method, series);
          boolean banded = hasBand && method.hasBand() && series.type().isNumeric();
          chosen.add(
              new Chosen(select.as(title).fill(fill(method, precision)), summary != null, banded));
        });
    return chosen;
  }

  private Select aggregate(Summary summary, Method method, Series series) {
    if (summary == Summary.MEAN && method == Method.CIRCULAR) {
      Select mean = Select.of(Aggregate.CIRCULAR_AVG, series);
      return turn == null ? mean : mean.turn(turn);
    }
    Aggregate aggregate =
        switch (summary) {
          case MEAN -> Aggregate.AVG;
          case SUM -> Aggregate.SUM;
          case MIN -> Aggregate.MIN_VALUE;
          case MAX -> Aggregate.MAX_VALUE;
          case INCREASE -> Aggregate.INCREASE;
        };
    return Select.of(aggregate, series);
  }

  /** Every range is written out, so that windows too find neighbours outside --from and --to. */
  private Fill fill(Method method, TimePrecision precision) {
    long reach =
        maxGap == null ? Fill.UNBOUNDED : Span.parse(maxGap, precision).fixedTicks(precision);
    long range = method.bridges() ? Fill.UNBOUNDED : reach;
    Fill tuned =
        switch (method) {
          case ESTIMATE -> estimate.fill(precision, true);
          case CIRCULAR -> turn == null ? Fill.circular() : Fill.circular().turn(turn);
          case CONSTANT -> constant(Objects.requireNonNull(value));
          default -> Fill.named(method.word());
        };
    Fill ranged = method.ranges() == 0 ? tuned : tuned.within(range, range);
    return method.bridges() ? ranged.maxGap(reach) : ranged;
  }

  private static Fill constant(String text) {
    return switch (ValueText.infer(text)) {
      case BOOLEAN -> Fill.constant(Boolean.parseBoolean(text));
      case TEXT -> Fill.constant(text);
      default -> Fill.number(text.equalsIgnoreCase("nan") ? "NaN" : text);
    };
  }

  private boolean suits(Method method, DataType type) {
    if (method == Method.CONSTANT) {
      DataType given = ValueText.infer(Objects.requireNonNull(value));
      return type.isBytes() || given == type || (given.isNumeric() && type.isNumeric());
    }
    return Policy.of(method).suits(type);
  }

  private static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }
}
