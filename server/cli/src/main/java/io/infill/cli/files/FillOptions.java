package io.infill.cli.files;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.Fill;
import io.infill.fill.Query;
import io.infill.fill.Step;
import io.infill.fill.TimeGrid;
import io.infill.sql.shared.TimeText;
import io.infill.sql.shared.ValueText;
import io.infill.sql.syntax.Span;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say at which times, and how, the fill command fills. */
final class FillOptions {
  enum Method {
    LINEAR,
    PREVIOUS,
    PREVIOUSUNTILLAST,
    NEXT,
    NEAREST,
    CONSTANT,
    NONE
  }

  @Option(
      names = "--every",
      paramLabel = "STEP",
      required = true,
      description = "The step of the series, such as 30s, 1m, 1h or 1d.")
  private String every = "";

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "linear (the default), previous, previousuntillast, next, nearest, constant or none.")
  private @Nullable Method method;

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
      names = "--from",
      paramLabel = "TIME",
      description = "The first time; else the first round one from the first row on.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "The last time; else the last row's.")
  private @Nullable String to;

  Method method() {
    return Objects.requireNonNullElse(method, value == null ? Method.LINEAR : Method.CONSTANT);
  }

  /** Checks the options, and returns the precision that both they and a file's times need. */
  TimePrecision precision(TimePrecision ofFile, ZoneId zone) {
    if ((method() == Method.CONSTANT) != (value != null)) {
      throw invalid("--method constant and --value go together");
    }
    if (maxGap != null && (method() == Method.CONSTANT || method() == Method.NONE)) {
      throw invalid("--max-gap goes with a method that looks at the neighbours");
    }
    TimePrecision needed =
        Arrays.stream(TimePrecision.values())
            .filter(precision -> precision.compareTo(ofFile) >= 0)
            .filter(precision -> !every.contains("ns") || precision == TimePrecision.NANOSECONDS)
            .filter(precision -> !every.contains("us") || precision != TimePrecision.MILLISECONDS)
            .findFirst()
            .orElseThrow();
    Span step = Span.parse(every, needed);
    if (step.fixedTicks(needed) == 0) {
      throw invalid("--every must be longer than zero");
    }
    if (time(from, Long.MIN_VALUE, needed, zone) > time(to, Long.MAX_VALUE, needed, zone)) {
      throw invalid("--from lies after --to");
    }
    return needed;
  }

  /** Gives a query its instants and its fill, for data from {@code first} to {@code last}. */
  Query apply(Query query, long first, long last, TimePrecision precision, ZoneId zone) {
    Span span = Span.parse(every, precision);
    Step step = new Step(span.months(), span.days(), span.ticks());
    long start = time(from, first, precision, zone);
    long origin = from != null ? start : roundOrigin(step, first, precision, zone);
    TimeGrid grid = TimeGrid.of(origin, step, zone, precision);
    return query.every(grid, start, time(to, last, precision, zone)).fill(fill(precision));
  }

  /** Months count from January, weeks from Monday, and everything else from midnight. */
  private static long roundOrigin(Step step, long first, TimePrecision precision, ZoneId zone) {
    LocalDate day = LocalDate.ofInstant(precision.instant(first), zone);
    if (step.months() > 0) {
      day = day.withDayOfYear(1);
    } else if (step.days() > 0 && step.days() % 7 == 0) {
      day = day.with(DayOfWeek.MONDAY);
    }
    return precision.ticks(day.atStartOfDay(zone).toInstant());
  }

  private Fill fill(TimePrecision precision) {
    long reach =
        maxGap == null ? Fill.UNBOUNDED : Span.parse(maxGap, precision).fixedTicks(precision);
    return switch (method()) {
      case LINEAR -> Fill.linear().maxGap(reach);
      case PREVIOUS -> Fill.previous(reach);
      case PREVIOUSUNTILLAST -> Fill.previousUntilLast(reach);
      case NEXT -> Fill.next(reach);
      case NEAREST -> Fill.nearest(reach);
      case CONSTANT -> constant(Objects.requireNonNull(value));
      case NONE -> Fill.none();
    };
  }

  private static Fill constant(String text) {
    return switch (ValueText.infer(text)) {
      case BOOLEAN -> Fill.constant(Boolean.parseBoolean(text));
      case TEXT -> Fill.constant(text);
      default -> Fill.number(text.equalsIgnoreCase("nan") ? "NaN" : text);
    };
  }

  /** Returns whether the method can fill a column of this type. */
  boolean suits(DataType type) {
    if (value == null) {
      return method() != Method.LINEAR || type.isNumeric() || type == DataType.TIMESTAMP;
    }
    DataType given = ValueText.infer(value);
    return type.isBytes() || given == type || (given.isNumeric() && type.isNumeric());
  }

  private static long time(
      @Nullable String text, long otherwise, TimePrecision precision, ZoneId zone) {
    return text == null ? otherwise : TimeText.parse(text, precision, zone);
  }

  private static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }
}
