package io.infill.sql.table.expr;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.sql.shared.TimeText;
import io.infill.sql.shared.ValueText;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Constant.Kind;
import io.infill.sql.syntax.Literals;
import io.infill.sql.table.store.Values;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;

/** Gives literals their types, brings operands to a common one, and casts. */
record Types(Literals literals, TimePrecision precision, ZoneId zone) {
  static InfillException mismatch(String message) {
    return new InfillException(InfillException.Kind.TYPE_MISMATCH, message);
  }

  Term literal(Constant constant) {
    DataType type =
        switch (constant.kind()) {
          case INTEGER, DECIMAL ->
              literals.operand(constant, DataType.DOUBLE) instanceof Long
                  ? DataType.INT64
                  : DataType.DOUBLE;
          case BOOLEAN -> DataType.BOOLEAN;
          case HEX -> DataType.BLOB;
          case TIME -> DataType.TIMESTAMP;
          default -> DataType.STRING;
        };
    Object value = constant.kind() == Kind.NULL ? null : literals.operand(constant, type);
    return new Term(type, row -> value, true, constant);
  }

  /** Reads a literal as a value of a type that it meets, where it can be one. */
  Term toward(Term term, DataType type) {
    Constant literal = term.literal();
    if (literal == null || term.type() == type) {
      return term;
    } else if (term.isNullLiteral()) {
      return new Term(type, row -> null, true, literal);
    } else if (literal.isNumber() && type == DataType.FLOAT) {
      return literals.operand(literal, type) instanceof Float rounded
          ? Term.constant(type, rounded.doubleValue())
          : term;
    }
    boolean isTime = type == DataType.TIMESTAMP || type == DataType.DATE;
    return isTime && (literal.kind() == Kind.TEXT || literal.kind() == Kind.TIME)
        ? Term.constant(type, literals.bits(literal, type))
        : term;
  }

  /** Returns a term that must be of a type; {@code what} names it in a refusal. */
  Term require(Term term, DataType type, String what) {
    Term typed = toward(term, type);
    boolean suits =
        typed.type() == type
            || (type.isBytes() && typed.type().isBytes() && typed.type() != DataType.BLOB)
            || (type.storage() == DataType.INT64 && typed.isInteger());
    if (!suits) {
      throw mismatch("%s needs a value of the type %s, not %s".formatted(what, type, term.type()));
    }
    return typed;
  }

  Term number(Term term, String what) {
    Term typed = term.isNullLiteral() ? toward(term, DataType.DOUBLE) : term;
    if (!typed.type().isNumeric()) {
      throw mismatch(what + " needs a numeric value, not one of the type " + term.type());
    }
    return typed;
  }

  /** Returns the type that holds the values of two types. */
  static DataType common(DataType a, DataType b) {
    if (a == b || (a.isBytes() && b.isBytes())) {
      return b == DataType.BLOB ? b : a;
    }
    if (!isNumberOrTime(a) || !isNumberOrTime(b)) {
      throw mismatch("A value of the type %s cannot be compared or mixed with %s".formatted(a, b));
    }
    List<DataType> both = List.of(a, b);
    if (both.contains(DataType.FLOAT) || both.contains(DataType.DOUBLE)) {
      return DataType.DOUBLE;
    }
    return both.contains(DataType.TIMESTAMP) ? DataType.TIMESTAMP : DataType.INT64;
  }

  private static boolean isNumberOrTime(DataType type) {
    return type.isNumeric() || type == DataType.TIMESTAMP;
  }

  /** Brings the possible results of one expression to one type. */
  List<Term> unite(List<Term> terms) {
    Term model =
        terms.stream()
            .filter(term -> term.literal() == null)
            .findFirst()
            .or(() -> terms.stream().filter(term -> !term.isNullLiteral()).findFirst())
            .orElse(terms.get(0));
    List<Term> typed = terms.stream().map(term -> toward(term, model.type())).toList();
    DataType type = typed.stream().map(Term::type).reduce(model.type(), Types::common);
    return typed.stream().map(term -> cast(term, type)).toList();
  }

  Term cast(Term given, DataType to) {
    Term term = toward(given, to);
    DataType from = term.type();
    if (from == to || (from.isBytes() && to == DataType.BLOB)) {
      return term.map(to, value -> value);
    } else if (to.isBytes() && to != DataType.BLOB) {
      return term.map(to, value -> Values.ofText(text(from, value)));
    } else if (from.isBytes()) {
      return term.map(to, value -> parse(to, Values.text(from, value).strip()));
    } else if (from == DataType.TIMESTAMP && to == DataType.DATE) {
      return term.map(to, value -> parse(to, day((Long) value).toString()));
    } else if (from == DataType.DATE && to == DataType.TIMESTAMP) {
      return term.map(to, value -> parse(to, Values.text(from, value)));
    } else if (from == DataType.DATE || to == DataType.DATE || to == DataType.BLOB) {
      throw mismatch("A value of the type %s cannot be cast to %s".formatted(from, to));
    }
    return term.map(to, value -> convert(value, to));
  }

  private LocalDate day(long time) {
    return precision.instant(time).atZone(zone).toLocalDate();
  }

  private String text(DataType type, Object value) {
    return type == DataType.TIMESTAMP
        ? TimeText.format((Long) value, precision, zone)
        : Values.text(type, value);
  }

  private Object parse(DataType type, String text) {
    return Values.ofBits(type, ValueText.parseBits(type, text, precision, zone));
  }

  private static Object convert(Object value, DataType to) {
    Number number = value instanceof Boolean flag ? Long.valueOf(flag ? 1 : 0) : (Number) value;
    double real = number.doubleValue();
    if (to == DataType.BOOLEAN) {
      return real != 0;
    } else if (to == DataType.DOUBLE) {
      return real;
    } else if (to == DataType.FLOAT) {
      if (Double.isFinite(real) && Float.isInfinite((float) real)) {
        throw ValueText.misfit(to, number.toString(), "; out of range");
      }
      return (double) number.floatValue();
    }
    boolean fits = number instanceof Long || Math.abs(real) < 0x1p63;
    long whole = number instanceof Long exact ? exact : (long) Functions.round(real, 0);
    if (!fits || (to == DataType.INT32 && whole != (int) whole)) {
      throw ValueText.misfit(to, number.toString(), "; out of range");
    }
    return whole;
  }
}
