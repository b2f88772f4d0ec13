package io.infill.files.apache;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.files.cells.TimeUnit;
import io.infill.fill.Cells;

/** Turns a TsFile's times into a database's ticks, and refuses to lose a digit. */
record Rescaling(TimeUnit unit, TimePrecision precision) {
  long time(long time) {
    long tick = precision.nanosPerTick();
    if (unit.nanos() == tick) {
      return time;
    } else if (unit.nanos() < tick) {
      if (time % (tick / unit.nanos()) != 0) {
        throw refusal(time, "is finer than; a new database takes --set precision=us or ns");
      }
      return time / (tick / unit.nanos());
    }
    try {
      return Math.multiplyExact(time, unit.nanos() / tick);
    } catch (ArithmeticException e) {
      throw refusal(time, "overflows; --time-unit names another unit");
    }
  }

  /** Returns the bits of a cell. */
  long bits(Cells cells, int row) {
    return cells.type() == DataType.TIMESTAMP ? time(cells.bits(row)) : cells.bits(row);
  }

  private InfillException refusal(long time, String why) {
    return new InfillException(
        InfillException.Kind.INVALID,
        "The database counts in %s, which the time %s (%s) %s"
            .formatted(precision.symbol(), time, unit.words(), why));
  }
}
