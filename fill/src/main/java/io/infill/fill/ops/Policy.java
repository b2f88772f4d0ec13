package io.infill.fill.ops;

import static io.infill.fill.math.Numbers.atMost;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.fill.Cells;
import io.infill.fill.Fill;
import io.infill.fill.error.Refusals;
import io.infill.fill.math.Arc;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.tsfile.value.Neighbours;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one rule for what an empty cell gets; immutable. Distances are unsigned, so -1 is any. */
public final class Policy {
  /**
   * The catalogue of fill methods. Every dialect, the command line, the console and Spark take
   * their names from here, and {@link Policy#choose} says what each does.
   */
  public enum Method {
    NONE(false, false, false),
    PREVIOUS(true, false, false, "locf", "fill_prev"),
    PREVIOUS_UNTIL_LAST(true, false, false),
    NEXT(false, true, false),
    NEAREST(true, true, false),
    LINEAR(true, true, true, "interpolate", "fill_linear"),
    CONSTANT(false, false, false, "value", "fill_value"),
    CIRCULAR(true, true, true, "circular", "fill_circular"),
    ESTIMATE(true, true, true, "estimate", "fill_estimate");

    private final boolean back;
    private final boolean ahead;
    private final boolean bridges;

    @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list.
    private final List<String> functions;

    Method(boolean back, boolean ahead, boolean bridges, String... functions) {
      this.back = back;
      this.ahead = ahead;
      this.bridges = bridges;
      this.functions = List.of(functions);
    }

    /** Returns the methods that take a value from neighbours. */
    public static List<Method> ofNeighbours() {
      return Arrays.stream(values()).filter(each -> each.back || each.ahead).toList();
    }

    /** Returns the method with a {@link #word}, in any letter case. */
    public static Optional<Method> named(String word) {
      for (Method each : values()) {
        if (each.word().equalsIgnoreCase(word)) {
          return Optional.of(each);
        }
      }
      return Optional.empty();
    }

    /** Returns its name in SQL. */
    public String word() {
      return name().replace("_", "");
    }

    /**
     * Returns the names of the function that fills an aggregate of a table this way, its title
     * first.
     */
    public List<String> functions() {
      return functions;
    }

    /** Returns what fill_method() says of a cell that it made. */
    public String label() {
      return this == PREVIOUS_UNTIL_LAST ? PREVIOUS.label() : name().toLowerCase(Locale.ROOT);
    }

    public boolean looksBack() {
      return back;
    }

    public boolean looksAhead() {
      return ahead;
    }

    /** Returns whether a value is made from both neighbours. */
    public boolean bridges() {
      return bridges;
    }

    /** Returns how many ranges it may be given. One serves each side at which it looks. */
    public int ranges() {
      return this == ESTIMATE ? 0 : bridges ? 2 : (back || ahead) ? 1 : 0;
    }

    /** Returns whether the cells that it makes have a band. */
    public boolean hasBand() {
      return this == LINEAR || this == ESTIMATE;
    }
  }

  /**
   * The arguments of CIRCULAR and ESTIMATE.
   *
   * @param period in ticks; 0 to follow the series' step
   * @param alone whether the device's other sensors are left out
   * @param ahead how far past the last reading an estimate reaches, in ticks
   */
  public record Tuning(double turn, long period, boolean alone, @Nullable Peers peers, long ahead) {
    static final Tuning USUAL = new Tuning(Arc.DEGREES, 0, false, null, 0);
  }

  /**
   * The devices that an estimate learns from: by default those with the same parent or table.
   *
   * @param pattern on paths, the devices
   * @param tags on a table, the tags that they share with the device
   */
  public record Peers(@Nullable String pattern, List<String> tags) {
    /** Returns the pattern that the peers of a series on a path match. */
    public String patternFor(Series series) {
      SeriesPath device = SeriesPath.parse(series.device());
      String parent = device.levels().size() > 2 ? device.parent().toString() : "root";
      String devices = pattern == null ? parent + ".*" : pattern;
      return devices + '.' + SeriesPath.quote(series.measurement());
    }
  }

  /** Where the value of a cell comes from. */
  public enum Choice {
    EMPTY,
    STORED,
    PREVIOUS,
    NEXT,
    LINE,
    ARC,
    CONSTANT;

    /** Returns whether the value at or before the cell is used. */
    public boolean usesPrevious() {
      return this == STORED || this == PREVIOUS || this == LINE || this == ARC;
    }

    /** Returns whether the value after the cell is used. */
    public boolean usesNext() {
      return this == NEXT || this == LINE || this == ARC;
    }
  }

  /** Ranges that depend on where a cell lies, as those of a calendar do. */
  public interface Ranges {
    /** Returns the policy, with fixed ranges, of a cell at a time after a value at another. */
    Policy at(long time, long previousTime);
  }

  /** The longest period of an estimate, in ticks: 417 days of nanoseconds. */
  public static final long LONGEST_PERIOD = 1L << 55;

  private static final long ANY = -1;

  /** Fills nothing. */
  public static final Policy NONE = of(Method.NONE);

  private final Method method;
  private final boolean ranged;
  private final long before;
  private final long after;
  private final long maxGap;
  private final Tuning tuning;
  private final boolean bridges;
  private final @Nullable Object constant;
  private final byte[] constantText;
  private final @Nullable Ranges ranges;

  private Policy(
      Method method,
      boolean ranged,
      long before,
      long after,
      long maxGap,
      Tuning tuning,
      @Nullable Object constant,
      String constantText) {
    this.method = method;
    this.ranged = ranged;
    this.before = before;
    this.after = after;
    this.maxGap = maxGap;
    this.tuning = tuning;
    bridges = method.bridges();
    this.constant = constant;
    this.constantText = constantText.getBytes(UTF_8);
    ranges = null;
  }

  private Policy(Policy fixed, Ranges ranges) {
    method = fixed.method;
    ranged = fixed.ranged;
    before = fixed.before;
    after = fixed.after;
    maxGap = fixed.maxGap;
    tuning = fixed.tuning;
    bridges = fixed.bridges;
    constant = fixed.constant;
    constantText = fixed.constantText;
    this.ranges = ranges;
  }

  /** Returns this policy with ranges that {@link #at} finds for each cell. */
  public Policy varying(Ranges each) {
    return new Policy(this, each);
  }

  /** Returns the policy of a cell at a time after a value at another; mostly it is this one. */
  public Policy at(long time, long previousTime) {
    return ranges == null ? this : ranges.at(time, previousTime);
  }

  /** Returns a method other than CONSTANT, with no range given. */
  public static Policy of(Method method) {
    return new Policy(
        method, false, method.back ? ANY : 0, method.ahead ? ANY : 0, ANY, Tuning.USUAL, null, "");
  }

  /** Returns the fill with a Boolean, a Number, a String or the bytes of a blob. */
  public static Policy constant(Object value) {
    if (value instanceof byte[] blob) {
      return constant(blob.clone(), "0x" + HexFormat.of().formatHex(blob));
    }
    return constant(value instanceof String text ? dateOr(text) : value, value.toString());
  }

  private static Object dateOr(String text) {
    try {
      return text.length() == "2024-01-31".length() ? LocalDate.parse(text) : text;
    } catch (DateTimeParseException e) {
      return text;
    }
  }

  private static Policy constant(Object value, String text) {
    return new Policy(Method.CONSTANT, false, 0, 0, ANY, Tuning.USUAL, value, text);
  }

  /** Returns the fill with a number, which keeps its spelling in a text column. */
  public static Policy number(String literal) {
    try {
      if (literal.endsWith("NaN") || literal.endsWith("Infinity")) {
        return constant(Double.valueOf(literal), literal);
      }
      BigDecimal number = new BigDecimal(literal);
      boolean isInteger = literal.chars().noneMatch(c -> c == '.' || c == 'e' || c == 'E');
      if (isInteger && number.unscaledValue().bitLength() < Long.SIZE) {
        return constant(number.longValue(), literal);
      }
      // A BigDecimal rounds once to either width, but has no negative zero.
      return constant(number.signum() == 0 ? Double.valueOf(literal) : number, literal);
    } catch (NumberFormatException e) {
      throw new InfillException(
          InfillException.Kind.INVALID, "The fill constant '" + literal + "' is not a number", e);
    }
  }

  /** Gives the ranges: how far back and ahead a neighbour may lie. */
  public Policy within(long back, long ahead) {
    if (method.ranges() == 0) {
      throw Refusals.invalid(method + " fill takes no ranges");
    }
    return ranged(back, ahead);
  }

  private Policy ranged(long back, long ahead) {
    return new Policy(
        method,
        true,
        method.back ? range(back) : 0,
        method.ahead ? range(ahead) : 0,
        maxGap,
        tuning,
        null,
        "");
  }

  /** Sets how far apart the ends of a line may lie. */
  public Policy maxGap(long ticks) {
    if (!bridges) {
      throw Refusals.invalid("MAXGAP goes only with LINEAR, CIRCULAR or ESTIMATE fill");
    }
    return new Policy(method, ranged, before, after, range(ticks), tuning, null, "");
  }

  /** Sets the size of a full circle. */
  public Policy turn(double size) {
    return tuned(
        Method.CIRCULAR, "TURN", new Tuning(Refusals.positive(size, "turn"), 0, false, null, 0));
  }

  /** Sets the length of the cycle that an estimate learns from. */
  public Policy period(long ticks) {
    if (ticks <= 0 || ticks > LONGEST_PERIOD) {
      throw Refusals.invalid("The period must be between 1 and 2^55 ticks, but is " + ticks);
    }
    return tuned(
        Method.ESTIMATE,
        "PERIOD",
        new Tuning(tuning.turn(), ticks, tuning.alone(), tuning.peers(), tuning.ahead()));
  }

  /** Keeps an estimate from using other sensors. */
  public Policy alone() {
    return tuned(
        Method.ESTIMATE,
        "ALONE",
        new Tuning(tuning.turn(), tuning.period(), true, tuning.peers(), tuning.ahead()));
  }

  /** Lets an estimate learn from other devices. */
  public Policy peers(Peers peers) {
    return tuned(
        Method.ESTIMATE,
        "PEERS",
        new Tuning(tuning.turn(), tuning.period(), tuning.alone(), peers, tuning.ahead()));
  }

  /** Lets an estimate go on past the last reading. */
  public Policy ahead(long ticks) {
    return tuned(
        Method.ESTIMATE,
        "AHEAD",
        new Tuning(tuning.turn(), tuning.period(), tuning.alone(), tuning.peers(), range(ticks)));
  }

  private Policy tuned(Method owner, String word, Tuning other) {
    if (method != owner) {
      throw Refusals.invalid(word + " goes only with " + owner + " fill");
    }
    return new Policy(method, ranged, before, after, maxGap, other, null, "");
  }

  /** Returns the arguments of CIRCULAR and ESTIMATE. */
  public Tuning tuning() {
    return tuning;
  }

  /** Returns a key that is equal only for policies that fill alike, constants aside. */
  public Object key() {
    return Arrays.asList(method, ranged, before, after, maxGap, tuning, ranges);
  }

  /** Returns the method. */
  public Method method() {
    return method;
  }

  /** Returns whether cells of a type can be filled this way. */
  public boolean suits(DataType type) {
    if (method == Method.LINEAR) {
      return type.isNumeric() || type == DataType.TIMESTAMP;
    }
    if (bridges) {
      return type.isNumeric() && (method == Method.ESTIMATE || Arc.fits(type, tuning.turn()));
    }
    if (method != Method.CONSTANT) {
      return true;
    }
    return switch (type) {
      case TEXT, STRING -> true;
      case BLOB -> constant instanceof byte[];
      case DATE -> constant instanceof LocalDate;
      case BOOLEAN -> constant instanceof Boolean;
      default -> constant instanceof Number number && Numbers.suits(type, number);
    };
  }

  /** Returns how far back a value may come from, with a stand-in for a range that is not given. */
  public long reachBefore(long otherwise) {
    return ranged ? before : before & otherwise;
  }

  /** Returns how far ahead a value may come from. */
  public long reachAfter(long otherwise) {
    return ranged ? after : after & otherwise;
  }

  /** Returns how far ahead it matters whether there is a value. */
  public long searchAfter(long otherwise) {
    return method == Method.PREVIOUS_UNTIL_LAST ? ANY : reachAfter(otherwise);
  }

  /** Returns this policy with a range, if it has none of its own. */
  public Policy orWithin(long otherwise) {
    boolean needless = ranged || otherwise == ANY || !usesNeighbours();
    return needless ? this : ranged(reachBefore(otherwise), reachAfter(otherwise));
  }

  /** Returns whether other values matter to an empty cell. */
  public boolean usesNeighbours() {
    return method != Method.NONE && method != Method.CONSTANT;
  }

  /** Returns whether any earlier value is taken, however old. */
  boolean alwaysTakesPrevious() {
    return method == Method.PREVIOUS && before == Fill.UNBOUNDED;
  }

  /** Decides an empty cell from the distances to its neighbours. */
  public Choice choose(boolean hasPrevious, long back, boolean hasNext, long ahead) {
    boolean previous = hasPrevious && atMost(back, before);
    if (method == Method.PREVIOUS || method == Method.PREVIOUS_UNTIL_LAST) {
      return previous && (method == Method.PREVIOUS || hasNext) ? Choice.PREVIOUS : Choice.EMPTY;
    }
    boolean next = hasNext && atMost(ahead, after);
    if (bridges) {
      Choice bridge = method == Method.CIRCULAR ? Choice.ARC : Choice.LINE;
      return previous && next && atMost(back + ahead, maxGap) ? bridge : Choice.EMPTY;
    } else if (method == Method.NEAREST && previous && (!next || atMost(back, ahead))) {
      return Choice.PREVIOUS;
    } else if (method == Method.NEAREST || method == Method.NEXT) {
      return next ? Choice.NEXT : Choice.EMPTY;
    }
    return method == Method.CONSTANT ? Choice.CONSTANT : Choice.EMPTY;
  }

  /** Returns the bits of the value between two points, for the choices LINE and ARC. */
  public long between(DataType type, long t0, long v0, long t1, long v1, long time) {
    return method == Method.CIRCULAR
        ? Arc.at(type, tuning.turn(), t0, v0, t1, v1, time)
        : Line.at(type, t0, v0, t1, v1, time);
  }

  /** Writes the value at a time, given the points next to it, and returns where it came from. */
  public Choice write(long time, Neighbours found, @Nullable Barrier off, Cells cells, int row) {
    Choice choice =
        found.hasPrevious && found.previousTime == time
            ? Choice.STORED
            : Barrier.choose(
                off,
                this,
                time,
                found.hasPrevious,
                found.previousTime,
                found.hasNext,
                found.nextTime);
    boolean next = choice == Choice.NEXT;
    if (choice == Choice.LINE || choice == Choice.ARC) {
      cells.setBits(
          row,
          between(
              cells.type(),
              found.previousTime,
              found.previousValue,
              found.nextTime,
              found.nextValue,
              time),
          true);
    } else if (choice == Choice.CONSTANT) {
      writeConstant(cells, row);
    } else if (!next && !choice.usesPrevious()) {
      cells.setNull(row);
    } else if (cells.type().isBytes()) {
      cells.setBytes(
          row,
          Objects.requireNonNull(next ? found.nextText : found.previousText),
          choice != Choice.STORED);
    } else {
      cells.setBits(row, next ? found.nextValue : found.previousValue, choice != Choice.STORED);
    }
    return choice;
  }

  /** Writes the constant, which must suit the cells' type. */
  public void writeConstant(Cells cells, int row) {
    if (cells.type() == DataType.BLOB && constant instanceof byte[] blob) {
      cells.setBytes(row, blob, true);
    } else if (cells.type().isBytes()) {
      cells.setBytes(row, constantText, true);
    } else if (constant instanceof LocalDate day) {
      cells.setBits(
          row, day.getYear() * 10_000L + day.getMonthValue() * 100L + day.getDayOfMonth(), true);
    } else if (constant instanceof Number number) {
      cells.setBits(row, Numbers.bits(cells.type(), number), true);
    } else {
      cells.setBits(row, constant instanceof Boolean flag && flag ? 1 : 0, true);
    }
  }

  private static long range(long ticks) {
    if (ticks < ANY) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "A fill range must be -1 (unbounded) or at least 0, but is " + ticks);
    }
    return ticks;
  }
}
