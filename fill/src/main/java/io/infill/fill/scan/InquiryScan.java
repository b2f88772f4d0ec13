package io.infill.fill.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.Column;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.operator.Operator;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Clause;
import io.infill.fill.run.Context;
import io.infill.fill.silence.Inquiry;
import io.infill.fill.silence.Inquiry.Findings;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts a question to the subjects in [from, to), one after another. A row has the names of its
 * subject, and then the answer's columns.
 */
public record InquiryScan(Subjects subjects, int from, int to, Inquiry inquiry, boolean descending)
    implements Operator {
  /** The column that names a series on paths. */
  public static final Column PATH = new Column("Timeseries", DataType.TEXT);

  private static final int SUBJECTS_PER_PART = 4096;

  /** Some series, or some devices. Safe for many threads. */
  public interface Subjects {
    List<DataType> nameTypes();

    /** Returns the names of some of them. */
    Chunk names(int[] indexes, int count);

    /** Returns the points of one, if it was ever written. */
    @Nullable PointSource points(PointReader run, int index);
  }

  /** Asks the points of some series that meet a condition. */
  public static InquiryScan of(
      List<Series> series, Clause condition, Inquiry inquiry, boolean descending) {
    Subjects paths = new Paths(series, condition.ranges(), condition.onValues());
    return new InquiryScan(paths, 0, series.size(), inquiry, descending);
  }

  /** Asks a column of each device of a scan; that of the time has a point for each row. */
  public static InquiryScan of(TableScan scan, int column, Inquiry inquiry) {
    if (scan.testsFields()) {
      throw OfTable.refusal();
    }
    DeviceList devices = scan.devices().loading(scan.context, scan.restriction().readOnRows);
    Subjects each = new OfTable(scan, devices, column, TimeRanges.of(scan.timeRanges()));
    return new InquiryScan(each, 0, devices.size(), inquiry, false);
  }

  private record Paths(List<Series> series, TimeRanges ranges, @Nullable Clause onValues)
      implements Subjects {
    @Override
    public List<DataType> nameTypes() {
      return List.of(PATH.type());
    }

    @Override
    public Chunk names(int[] indexes, int count) {
      Vector paths = Vector.allocate(PATH.type(), count);
      for (int row = 0; row < count; row++) {
        boolean repeats = row > 0 && indexes[row] == indexes[row - 1];
        paths.setText(
            row,
            repeats ? paths.text(row - 1) : series.get(indexes[row]).toString().getBytes(UTF_8),
            Vector.STORED);
      }
      return new Chunk(count, paths);
    }

    @Override
    public PointSource points(PointReader run, int index) {
      return new PointSource(run, series.get(index), ranges, onValues);
    }
  }

  private record OfTable(TableScan scan, DeviceList devices, int column, TimeRanges ranges)
      implements Subjects {
    static InfillException refusal() {
      return Refusals.invalid(
          "This statement takes conditions on tags and ranges of time, and none on fields");
    }

    @Override
    public List<DataType> nameTypes() {
      return scan.table.tags().stream().map(scan.types()::get).toList();
    }

    @Override
    public Chunk names(int[] indexes, int count) {
      return new Chunk(
          count,
          scan.table.tags().stream()
              .map(tag -> devices.rows().column(tag).gather(indexes, count))
              .toArray(Vector[]::new));
    }

    @Override
    public @Nullable PointSource points(PointReader run, int index) {
      Series series = devices.series(index, column);
      BitSet read = scan.restriction().readOnRows;
      if (series == null || read.isEmpty()) {
        return series == null ? null : PointSource.of(run, series, ranges);
      }
      TimeFilter own = scan.restriction().on(devices.constants(index, read));
      if (!own.isExact()) {
        throw refusal();
      }
      return PointSource.of(run, series, TimeRanges.of(own.times().timeRanges()));
    }
  }

  @Override
  public List<DataType> types() {
    return Lists.joined(subjects.nameTypes(), inquiry.types());
  }

  @Override
  public List<Operator> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    return inquiry.describe() + " of " + (to - from) + " series";
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    PointReader run = new PointReader(context);
    List<DataType> types = inquiry.types();
    return new Chunks() {
      private int next = from;
      private Findings open = Findings.NONE;

      /** It grows, so that a small LIMIT reads little. */
      private int most = 1;

      @Override
      public @Nullable Chunk next() {
        Vector[] answers =
            types.stream().map(type -> Vector.allocate(type, most)).toArray(Vector[]::new);
        int[] owners = new int[most];
        int size = 0;
        while (size < most) {
          if (open.next(answers, size)) {
            owners[size++] = next - 1;
          } else if (next == to) {
            open = Findings.NONE;
            break;
          } else {
            run.step();
            PointSource points = subjects.points(run, next++);
            open = points == null ? Findings.NONE : inquiry.about(points, descending);
          }
        }
        most = Math.min(Chunk.ROWS, 4 * most);
        return size == 0 ? null : subjects.names(owners, size).with(answers);
      }
    };
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    List<Operator> parts = new ArrayList<>();
    for (int at = from; together.isEmpty() && at < to; at += SUBJECTS_PER_PART) {
      parts.add(
          new InquiryScan(subjects, at, Math.min(to, at + SUBJECTS_PER_PART), inquiry, descending));
    }
    return parts.size() < 2 ? List.of(this) : parts;
  }
}
