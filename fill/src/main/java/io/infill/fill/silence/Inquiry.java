package io.infill.fill.silence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.Column;
import io.infill.fill.math.Numbers;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Shape;
import io.infill.fill.table.DeclaredStep;
import io.infill.fill.text.Span;
import io.infill.fill.time.Cadence;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.ObjIntConsumer;

/** A question that is put to each of some series, and that each answers with some rows. */
public interface Inquiry extends Shape.Inquired {
  /** The rows of one series. */
  @FunctionalInterface
  interface Findings {
    Findings NONE = (out, row) -> false;

    /** Writes the next row into some columns, unless there is none. */
    boolean next(Vector[] out, int row);

    /** Returns the one row that something writes. */
    static Findings one(ObjIntConsumer<Vector[]> writer) {
      boolean[] isGiven = {false};
      return (out, row) -> {
        if (isGiven[0]) {
          return false;
        }
        writer.accept(out, row);
        isGiven[0] = true;
        return true;
      };
    }
  }

  /** Returns the columns that follow a series' path, or a device's tags. */
  List<Column> columns(boolean onPaths);

  default List<DataType> types() {
    return columns(false).stream().map(Column::type).toList();
  }

  /** Returns its line of EXPLAIN, up to the series. */
  String describe();

  Findings about(PointSource source, boolean descending);

  /**
   * The closed gaps.
   *
   * @param longerThan the longest distance that is none, in place of what the step allows
   */
  record Gaps(OptionalLong longerThan) implements Inquiry {
    @Override
    public List<Column> columns(boolean onPaths) {
      return List.of(
          new Column(onPaths ? "Start" : "start_time", DataType.TIMESTAMP),
          new Column(onPaths ? "End" : "end_time", DataType.TIMESTAMP));
    }

    @Override
    public String describe() {
      return "Find the gaps";
    }

    @Override
    public Findings about(PointSource source, boolean descending) {
      Pulse pulse = new Pulse(source.run(), source.series());
      long length = longerThan.orElseGet(() -> pulse.cadenceOrNone().tolerance());
      if (length == Long.MAX_VALUE && longerThan.isEmpty()) {
        return Findings.NONE;
      }
      GapWalk walk = new GapWalk(source, descending, length, pulse.off());
      walk.seek(Long.MIN_VALUE, Long.MAX_VALUE);
      return (out, row) -> {
        if (!walk.next()) {
          walk.close();
          return false;
        }
        out[0].set(row, walk.start());
        out[1].set(row, walk.end());
        return true;
      };
    }
  }

  /**
   * The time of the last point of a series that has sent nothing since.
   *
   * @param at the time that is asked about, in place of now
   * @param longerThan the longest silence that does not count, in place of three steps
   */
  record Silent(OptionalLong at, OptionalLong longerThan) implements Inquiry {
    @Override
    public List<Column> columns(boolean onPaths) {
      return List.of(new Column("last_time", DataType.TIMESTAMP));
    }

    @Override
    public String describe() {
      return "Seek the last point";
    }

    @Override
    public Findings about(PointSource source, boolean descending) {
      long time = at.orElseGet(source.run().context::now);
      PointSource.Point last = source.last(Long.MIN_VALUE, time);
      if (last == null) {
        return Findings.NONE;
      }
      Pulse pulse = new Pulse(source.run(), source.series());
      boolean isLate =
          longerThan.isPresent()
              ? !Numbers.atMost(time - last.time(), longerThan.getAsLong())
              : pulse.cadenceOrNone().isSilent(last.time(), time);
      return isLate && !pulse.off().contains(time)
          ? Findings.one((out, row) -> out[0].set(row, last.time()))
          : Findings.NONE;
    }
  }

  /** The step in use, as a text and in seconds, and whether it was declared. */
  record StepInUse() implements Inquiry {
    @Override
    public List<Column> columns(boolean onPaths) {
      return List.of(
          new Column("step", DataType.TEXT),
          new Column("seconds", DataType.DOUBLE),
          new Column("declared", DataType.BOOLEAN));
    }

    @Override
    public String describe() {
      return "Find the step";
    }

    @Override
    public Findings about(PointSource source, boolean descending) {
      Pulse pulse = new Pulse(source.run(), source.series());
      TimePrecision precision = source.run().precision;
      return Findings.one(
          (out, row) -> {
            Cadence cadence = pulse.cadence().orElse(null);
            if (cadence != null && cadence.isOnChange()) {
              out[0].setText(row, DeclaredStep.NONE.getBytes(UTF_8), Vector.STORED);
            } else if (cadence != null) {
              out[0].setText(
                  row, Span.spell(cadence.step(), precision).getBytes(UTF_8), Vector.STORED);
              out[1].setReal(row, (double) cadence.step() / (double) precision.ticksPerSecond());
            }
            out[2].set(row, pulse.isDeclared() ? 1 : 0);
          });
    }
  }
}
