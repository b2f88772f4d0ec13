package io.infill.sql.syntax;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.run.Context;
import io.infill.fill.text.Span;
import io.infill.fill.text.TimeText;
import io.infill.fill.text.ValueText;
import io.infill.sql.syntax.Constant.Kind;
import java.time.ZoneId;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Consumer;

/** Reads the constants of one statement, and turns them into times, durations and values. */
public final class Literals {
  // The longest exact decimal of a double has some 1,100 characters.
  private static final int MAX_NUMBER_LENGTH = 2_000;

  /** The plan of a statement with more parameters is not kept. */
  public static final int MOST_TRACKED = 256;

  private final Context context;
  private final TimePrecision precision;
  private final ZoneId zone;

  /** The values of parameters that have been read, and that no test has left to each run. */
  private final Set<Constant> read;

  public Literals(Context context, ZoneId zone) {
    this(
        context,
        zone,
        context.parameters().isEmpty() || context.parameters().size() > MOST_TRACKED
            ? Set.of()
            : Collections.newSetFromMap(new IdentityHashMap<>(4)));
  }

  private Literals(Context context, ZoneId zone, Set<Constant> read) {
    this.read = read;
    this.context = context;
    this.precision = context.precision();
    this.zone = zone;
  }

  /** Returns a reader of the same statement, whose times are in another zone. */
  public Literals in(ZoneId other) {
    return other.equals(zone) ? this : new Literals(context, other, read);
  }

  /**
   * Returns the value of a parameter. A plan that is being made then holds for this value alone.
   */
  public Constant parameter(int index) {
    Constant value = ParameterKind.constant(context.parameters().get(index), index, precision);
    if (context.parameters().size() <= MOST_TRACKED) {
      read.add(value);
    }
    return value;
  }

  public ParameterKind kindOf(int parameter) {
    return ParameterKind.of(context.parameters().get(parameter), parameter);
  }

  /** Says that the plan takes nothing from one reading of a parameter after all. */
  public void release(Constant parameter) {
    if (!read.isEmpty()) {
      read.remove(parameter);
    }
  }

  /** Returns the parameters whose values a plan has taken in. */
  public int[] pinned() {
    return read.stream().mapToInt(Constant::parameter).distinct().toArray();
  }

  public Context context() {
    return context;
  }

  /** Returns the current time, which is the same throughout a statement. */
  public long now() {
    return context.now();
  }

  /** Reads the constant that a lexer stands on, with any durations added to it, and moves on. */
  public Constant read(Lexer lexer) {
    Constant constant = signed(lexer);
    while (lexer.kind() == TokenKind.PLUS || lexer.kind() == TokenKind.MINUS) {
      Constant added = signed(lexer);
      if (added.kind() != Kind.DURATION) {
        throw new InfillException(
            InfillException.Kind.UNSUPPORTED,
            "Arithmetic is not supported: only a duration can be added, not " + shown(added));
      }
      long sum = span(added, "duration").addTo(time(constant), precision, zone);
      constant = new Constant(Kind.TIME, Long.toString(sum));
    }
    return constant;
  }

  /** Reads constants between commas, and moves past the bracket that closes them. */
  public void readList(Lexer lexer, Consumer<Constant> each) {
    do {
      each.accept(read(lexer));
    } while (lexer.accept(TokenKind.COMMA));
    if (!lexer.accept(TokenKind.CLOSE)) {
      throw lexer.unexpected("',' or ')'");
    }
  }

  /** Reads the one literal that a lexer stands on, with its sign, and moves on. */
  public Constant signed(Lexer lexer) {
    boolean negative = lexer.accept(TokenKind.MINUS);
    boolean signed = negative || lexer.accept(TokenKind.PLUS);
    Constant atom = lexer.parameter() >= 0 ? parameter(lexer.parameter()) : atom(lexer);
    if (signed && (!(atom.isNumber() || atom.kind() == Kind.DURATION) || lexer.is("NaN"))) {
      throw lexer.unexpected("a number or a duration");
    }
    if (atom.isNumber() && atom.text().length() > MAX_NUMBER_LENGTH) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "The number " + shown(atom) + " passes the limit of " + MAX_NUMBER_LENGTH + " digits");
    }
    boolean call = lexer.is("now");
    lexer.next();
    if (call) {
      lexer.expect(TokenKind.OPEN);
      lexer.expect(TokenKind.CLOSE);
    }
    if (!negative || atom.text().equals("NaN")) {
      return atom;
    }
    return new Constant(
        atom.kind(), atom.text().startsWith("-") ? atom.text().substring(1) : "-" + atom.text());
  }

  private Constant atom(Lexer lexer) {
    return switch (lexer.kind()) {
      case INTEGER -> new Constant(Kind.INTEGER, lexer.text());
      case DECIMAL -> new Constant(Kind.DECIMAL, lexer.text());
      case STRING -> new Constant(Kind.TEXT, Lexer.unquote(lexer.text()));
      case HEX -> new Constant(Kind.HEX, lexer.text());
      case DATETIME -> new Constant(Kind.TIME, lexer.text());
      case DURATION -> new Constant(Kind.DURATION, lexer.text());
      case WORD -> word(lexer);
      default -> throw lexer.unexpected("a constant");
    };
  }

  private Constant word(Lexer lexer) {
    if (lexer.is("null")) {
      return new Constant(Kind.NULL, "null");
    } else if (lexer.is("true") || lexer.is("false")) {
      return new Constant(Kind.BOOLEAN, Boolean.toString(lexer.is("true")));
    } else if (lexer.is("NaN") || lexer.is("Infinity")) {
      return new Constant(Kind.DECIMAL, lexer.is("NaN") ? "NaN" : "Infinity");
    } else if (lexer.is("now")) {
      return new Constant(Kind.TIME, Long.toString(now()));
    }
    throw lexer.unexpected("a constant (text goes in quotes)");
  }

  /** Returns a constant as a time. */
  public long time(Constant constant) {
    return TimeText.parse(constant.text(), precision, zone);
  }

  /** Returns a duration, or a bare number of ticks; {@code what} names it in a refusal. */
  public Span span(Constant constant, String what) {
    String text = constant.text();
    if (constant.kind() == Kind.INTEGER) {
      return new Span(0, 0, integer(constant, what));
    }
    // JSON has no durations, so a parameter may spell one.
    boolean spells = constant.kind() == Kind.TEXT && constant.parameter() >= 0;
    if (constant.kind() != Kind.DURATION && !spells) {
      throw invalid("The " + what + " must be a duration such as 5m, not " + shown(constant));
    }
    boolean negative = text.startsWith("-");
    return negative
        ? Span.parse(text.substring(1), precision).times(-1)
        : Span.parse(text, precision);
  }

  /** Returns a duration that is not negative as {@linkplain Span#fixedTicks ticks}. */
  public long distance(Constant constant, String what) {
    long ticks = span(constant, what).fixedTicks(precision);
    if (ticks < 0) {
      throw invalid("The " + what + " must not be negative, but is " + constant.text());
    }
    return ticks;
  }

  /** Returns a whole number. */
  public long integer(Constant constant, String what) {
    if (constant.kind() != Kind.INTEGER) {
      throw invalid("The " + what + " must be an integer, not " + shown(constant));
    }
    try {
      return Long.parseLong(constant.text());
    } catch (NumberFormatException e) {
      throw invalid("The " + what + " " + shown(constant) + " does not fit in 64 bits");
    }
  }

  /** Returns a constant as the bits of a type; refuses one that does not fit. */
  public long bits(Constant constant, DataType type) {
    boolean isTime = type == DataType.TIMESTAMP || type == DataType.DATE;
    if (constant.kind() == Kind.TEXT && !isTime) {
      throw ValueText.misfit(type, constant.text(), "; what is in quotes is text");
    }
    if (constant.kind() == Kind.TIME && type == DataType.INT64) {
      return time(constant);
    }
    return ValueText.parseBits(type, constant.text(), precision, zone);
  }

  /** Returns a constant as the bytes of a type; refuses one that does not fit. */
  public static byte[] bytes(Constant constant, DataType type) {
    if (constant.kind() == Kind.HEX && type != DataType.BLOB) {
      throw ValueText.misfit(type, constant.text(), "");
    }
    return ValueText.parseBytes(type, constant.text());
  }

  private static String shown(Constant constant) {
    return ValueText.shown(constant.text());
  }
}
