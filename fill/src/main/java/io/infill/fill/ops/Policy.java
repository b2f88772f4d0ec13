package io.infill.fill.ops;

import static io.infill.fill.ops.Numbers.atMost;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Cells;
import io.infill.fill.Fill;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The one rule for what an empty cell gets; immutable. Distances are unsigned, so -1 is any. */
public final class Policy {
  /** The fill methods. */
  public enum Method {
    NONE,
    PREVIOUS,
    PREVIOUS_UNTIL_LAST,
    NEXT,
    NEAREST,
    LINEAR,
    CONSTANT
  }

  /** Where the value of a cell comes from. */
  public enum Choice {
    EMPTY,
    STORED,
    PREVIOUS,
    NEXT,
    LINE,
    CONSTANT;

    /** Returns whether the value at or before the cell is used. */
    public boolean usesPrevious() {
      return this == STORED || this == PREVIOUS || this == LINE;
    }

    /** Returns whether the value after the cell is used. */
    public boolean usesNext() {
      return this == NEXT || this == LINE;
    }
  }

  /** Ranges that depend on where a cell lies, as those of a calendar do. */
  public interface Ranges {
    /** Returns the policy, with fixed ranges, of a cell at a time after a value at another. */
    Policy at(long time, long previousTime);
  }

  private static final long ANY = -1;

  /** Fills nothing. */
  public static final Policy NONE = of(Method.NONE);

  private final Method method;
  private final boolean ranged;
  private final long before;
  private final long after;
  private final long maxGap;
  private final @Nullable Object constant;
  private final byte[] constantText;
  private final @Nullable Ranges ranges;

  private Policy(
      Method method,
      boolean ranged,
      long before,
      long after,
      long maxGap,
      @Nullable Object constant,
      String constantText) {
    this.method = method;
    this.ranged = ranged;
    this.before = before;
    this.after = after;
    this.maxGap = maxGap;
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
    boolean both = method == Method.NEAREST || method == Method.LINEAR;
    boolean back = both || method == Method.PREVIOUS || method == Method.PREVIOUS_UNTIL_LAST;
    boolean ahead = both || method == Method.NEXT;
    return new Policy(method, false, back ? ANY : 0, ahead ? ANY : 0, ANY, null, "");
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
    return new Policy(Method.CONSTANT, false, 0, 0, ANY, value, text);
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
    return new Policy(method, true, range(back), range(ahead), maxGap, null, "");
  }

  /** Sets how far apart the ends of a line may lie. */
  public Policy maxGap(long ticks) {
    if (method != Method.LINEAR) {
      throw new InfillException(InfillException.Kind.INVALID, "MAXGAP goes only with LINEAR fill");
    }
    return new Policy(method, ranged, before, after, range(ticks), null, "");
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
    return needless ? this : within(reachBefore(otherwise), reachAfter(otherwise));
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
    if (method == Method.LINEAR) {
      return previous && next && atMost(back + ahead, maxGap) ? Choice.LINE : Choice.EMPTY;
    } else if (method == Method.NEAREST && previous && (!next || atMost(back, ahead))) {
      return Choice.PREVIOUS;
    } else if (method == Method.NEAREST || method == Method.NEXT) {
      return next ? Choice.NEXT : Choice.EMPTY;
    }
    return method == Method.CONSTANT ? Choice.CONSTANT : Choice.EMPTY;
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
