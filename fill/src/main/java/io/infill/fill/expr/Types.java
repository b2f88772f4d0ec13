package io.infill.fill.expr;

import static io.infill.fill.error.Refusals.mismatch;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.math.Numbers;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Vector;
import java.time.ZoneId;
import java.util.List;

/**
 * Gives written constants the types that they meet, and brings operands to a common one.
 *
 * @param onPaths whether the rules of paths apply, where they differ from those of tables
 */
public record Types(TimePrecision precision, ZoneId zone, boolean onPaths) {
  public static boolean isInteger(DataType type) {
    return type == DataType.INT32 || type == DataType.INT64;
  }

  /** Reads a written constant as a value of a type, where it can be one. */
  public Expr toward(Expr expr, DataType type) {
    if (!(expr instanceof Literal literal) || literal.spelling() == null || expr.type() == type) {
      return expr;
    }
    String text = literal.spelling();
    DataType from = expr.type();
    if (Literal.isUntyped(expr)) {
      return new Literal(Vector.constant(type), text);
    } else if (from.isNumeric() && type == DataType.FLOAT) {
      // Rounded as INSERT rounds it, a number finds the FLOAT that it wrote.
      float rounded = Float.parseFloat(text);
      return Float.isFinite(rounded) ? Literal.of(type, Float.floatToRawIntBits(rounded)) : expr;
    } else if (onPaths && from == DataType.STRING && type == DataType.BLOB) {
      return Literal.of(Vector.constant(type, ValueText.parseBytes(type, text)));
    }
    boolean isTime = type == DataType.TIMESTAMP || type == DataType.DATE;
    boolean parses =
        isTime
            ? from == DataType.STRING
                || from == DataType.TIMESTAMP
                || from == DataType.DATE
                || (onPaths && from == DataType.DOUBLE)
            : onPaths && type == DataType.BOOLEAN && from == DataType.INT64;
    return parses ? Literal.of(type, parse(type, text)) : expr;
  }

  long parse(DataType type, String text) {
    return ValueText.parseBits(type, text, precision, zone);
  }

  /** Returns an expression that must be of a type; {@code what} names it in a refusal. */
  public Expr require(Expr expr, DataType type, String what) {
    Expr typed = toward(expr, type);
    DataType given = typed.type();
    boolean suits =
        given == type
            || (type.isBytes() && given.isBytes() && (given != DataType.BLOB || onPaths))
            || (type.storage() == DataType.INT64 && isInteger(given));
    if (!suits) {
      throw mismatch("%s needs a value of the type %s, not %s".formatted(what, type, given));
    }
    return typed;
  }

  /** Returns an expression that must be a number. On paths a time is one. */
  public Expr number(Expr expr, String what) {
    Expr typed = Literal.isUntyped(expr) ? toward(expr, DataType.DOUBLE) : expr;
    if (onPaths && typed.type() == DataType.TIMESTAMP) {
      return cast(typed, DataType.INT64);
    } else if (!typed.type().isNumeric()) {
      throw mismatch(what + " needs a numeric value, not one of the type " + expr.type());
    }
    return typed;
  }

  /** Returns the type that holds the values of two types. */
  public static DataType common(DataType a, DataType b) {
    if (a == b || (a.isBytes() && b.isBytes())) {
      return b == DataType.BLOB ? b : a;
    } else if (!isNumberOrTime(a) || !isNumberOrTime(b)) {
      throw mismatch("A value of the type %s cannot be compared or mixed with %s".formatted(a, b));
    } else if (Numbers.isReal(a) || Numbers.isReal(b)) {
      return DataType.DOUBLE;
    }
    return a == DataType.TIMESTAMP || b == DataType.TIMESTAMP ? DataType.TIMESTAMP : DataType.INT64;
  }

  private static boolean isNumberOrTime(DataType type) {
    return type.isNumeric() || type == DataType.TIMESTAMP;
  }

  /** Brings the possible results of one expression to one type. */
  public List<Expr> unite(List<Expr> results) {
    Expr model =
        results.stream()
            .filter(each -> !(each instanceof Literal literal && literal.spelling() != null))
            .findFirst()
            .or(() -> results.stream().filter(each -> !Literal.isUntyped(each)).findFirst())
            .orElse(results.get(0));
    List<Expr> typed = results.stream().map(each -> toward(each, model.type())).toList();
    DataType type = typed.stream().map(Expr::type).reduce(model.type(), Types::common);
    return typed.stream().map(each -> cast(each, type)).toList();
  }

  public Expr cast(Expr expr, DataType to) {
    return new Casts(this).of(toward(expr, to), to);
  }
}
