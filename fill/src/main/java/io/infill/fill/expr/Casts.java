package io.infill.fill.expr;

import static io.infill.fill.error.Refusals.mismatch;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.value.Coercion;
import io.infill.fill.text.TimeText;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Vector;
import java.time.LocalDate;
import java.util.List;

/** Converts values between types. One that does not fit is an error. */
record Casts(Types types) {
  Expr of(Expr value, DataType to) {
    DataType from = value.type();
    if (from == to) {
      return value instanceof Literal literal ? Literal.of(literal.value()) : value;
    }
    String name = "CAST_TO_" + to;
    boolean alike =
        from.isBytes()
            ? to == DataType.BLOB || (to.isBytes() && from != DataType.BLOB)
            : to.storage() == DataType.INT64
                && (Types.isInteger(from) || from == DataType.TIMESTAMP);
    return alike
        ? Call.of(name, to, List.of(value), null, (args, rows) -> args.get(0).eval(rows).as(to))
        : Call.ofCells(name, to, List.of(value), null, converter(from, to));
  }

  private Call.OfCells converter(DataType from, DataType to) {
    if (to.isBytes() && to != DataType.BLOB) {
      return (in, row, out) -> out.setText(row, spell(in[0], row).getBytes(UTF_8), Vector.STORED);
    } else if (from.isBytes() || (from == DataType.DATE && to == DataType.TIMESTAMP)) {
      return (in, row, out) -> out.set(row, types.parse(to, in[0].spell(row).strip()));
    } else if (from == DataType.TIMESTAMP && to == DataType.DATE) {
      return (in, row, out) -> out.set(row, types.parse(to, day(in[0].bits(row)).toString()));
    } else if (from == DataType.DATE || to == DataType.DATE || to == DataType.BLOB) {
      throw mismatch("A value of the type %s cannot be cast to %s".formatted(from, to));
    }
    return (in, row, out) -> convert(in[0], row, out);
  }

  private LocalDate day(long time) {
    return types.precision().instant(time).atZone(types.zone()).toLocalDate();
  }

  private String spell(Vector value, int row) {
    return value.type() == DataType.TIMESTAMP
        ? TimeText.format(value.bits(row), types.precision(), types.zone())
        : value.spell(row);
  }

  private void convert(Vector in, int row, Vector out) {
    DataType to = out.type();
    if (to == DataType.BOOLEAN) {
      out.set(row, in.real(row) != 0 ? 1 : 0);
      return;
    }
    DataType from = in.isReal() ? DataType.DOUBLE : DataType.INT64;
    long bits =
        in.isReal()
            ? Double.doubleToRawLongBits(out.isReal() ? in.real(row) : round(in.real(row)))
            : in.bits(row);
    if (!Coercion.CAST.fits(from, bits, to)) {
      throw ValueText.misfit(to, in.spell(row), "; out of range");
    }
    out.set(row, Coercion.convert(from, bits, to));
  }

  /** A half goes upward on paths, and away from zero in tables. */
  private double round(double real) {
    if (!(Math.abs(real) < 0x1p52)) {
      return real;
    }
    return (double) (types.onPaths() || real >= 0 ? Math.round(real) : -Math.round(-real));
  }
}
