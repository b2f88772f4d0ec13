package io.infill.sql.path.command;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.engine.WriteBatch;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Statement;
import io.infill.sql.session.Session;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import io.infill.sql.syntax.ValueRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * INSERT. The rows go from the text into columns of primitives.
 *
 * @param timeColumn the position of the time among the columns, if it is there
 */
public record InsertPoints(
    int device, List<Integer> columns, int timeColumn, boolean aligned, int rows)
    implements Statement.Change {
  @Override
  public void apply(Execution run, Arguments args) {
    for (int i = 0; timeColumn == ABSENT && i < columns.size(); i++) {
      // A parse is shared by all quoted names, so it cannot know this one.
      String name = args.level(columns.get(i));
      if (columns.size() > 1
          && (name.equalsIgnoreCase("time") || name.equalsIgnoreCase("timestamp"))) {
        new InsertPoints(device, columns, i, aligned, rows).apply(run, args);
        return;
      }
    }
    List<String> names = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      if (i != timeColumn) {
        names.add(args.level(columns.get(i)));
      }
    }
    Insertion.write(run, insertion -> batch(insertion, names, args, run.session()));
  }

  private WriteBatch batch(
      Insertion insertion, List<String> names, Arguments args, Session session) {
    String path = args.path(device);
    List<Insertion.Target> targets = insertion.targets(path, names);
    if (targets.stream().anyMatch(Insertion.Target::isNew)) {
      forEachRow(
          args,
          row -> {
            for (int i = 0; i < targets.size(); i++) {
              targets.get(i).see(row.get(position(i)));
            }
          });
    }
    LongStream.Builder times = LongStream.builder();
    List<Values> values = targets.stream().map(Values::new).toList();
    forEachRow(
        args,
        row -> {
          Literals literals = args.literals();
          times.add(timeColumn == ABSENT ? literals.now() : literals.time(row.get(timeColumn)));
          for (int i = 0; i < values.size(); i++) {
            values.get(i).add(row.get(position(i)));
          }
        });
    long[] allTimes = times.build().toArray();
    if (timeColumn == ABSENT && allTimes.length > 1) {
      throw invalid("An INSERT of more than one row needs a time column");
    }
    Arrays.stream(allTimes).forEach(session.caller()::checkTime);
    WriteBatch batch = insertion.newBatch(aligned);
    WriteBatch.Columns written = batch.columns(path, allTimes);
    values.forEach(column -> column.addTo(written));
    long lost = ascend(allTimes) ? 0 : batch.overwritten();
    if (lost > 0) {
      session.warn(
          "Rows of this INSERT into %s have the same time, and overwrote %d value%s"
              .formatted(path, lost, lost == 1 ? "" : "s"));
    }
    return batch;
  }

  private static boolean ascend(long[] times) {
    for (int row = 1; row < times.length; row++) {
      if (times[row] <= times[row - 1]) {
        return false;
      }
    }
    return true;
  }

  private void forEachRow(Arguments args, Consumer<List<Constant>> each) {
    ValueRows.read(args.tokens().lexerAt(rows), args.literals(), columns.size(), each);
  }

  private int position(int measurement) {
    return timeColumn != ABSENT && measurement >= timeColumn ? measurement + 1 : measurement;
  }

  /** The values of one column. */
  private static final class Values {
    private final Insertion.Target target;
    private final boolean isBytes;
    private final BitSet absent = new BitSet();
    private long[] bits = new long[1];
    private byte[][] bytes = new byte[1][];
    private int size;

    Values(Insertion.Target target) {
      this.target = target;
      DataType type = target.type();
      isBytes = type != null && type.isBytes();
    }

    void add(Constant value) {
      if (isBytes && size == bytes.length) {
        bytes = Arrays.copyOf(bytes, size * 2);
      } else if (!isBytes && size == bits.length) {
        bits = Arrays.copyOf(bits, size * 2);
      }
      if (value.kind() == Constant.Kind.NULL) {
        absent.set(size);
      } else if (isBytes) {
        bytes[size] = target.bytes(value);
      } else {
        bits[size] = target.bits(value);
      }
      size++;
    }

    void addTo(WriteBatch.Columns columns) {
      DataType type = target.type();
      if (type != null && isBytes) {
        columns.addBytes(target.measurement(), type, bytes);
      } else if (type != null) {
        columns.addBits(target.measurement(), type, bits, absent.isEmpty() ? null : absent);
      }
    }
  }
}
