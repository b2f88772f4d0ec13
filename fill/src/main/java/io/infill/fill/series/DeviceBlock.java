package io.infill.fill.series;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import io.infill.fill.expr.Lists;
import io.infill.fill.operator.Operator;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Request;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.List;

/**
 * The rows of several devices, one device after another, from one typed query over all their
 * series: the time, the device's name, then a column for each measurement. All devices have the
 * same times.
 *
 * @param rows how many rows the query gives
 * @param sources for each device and measurement, its column in the query, or -1
 * @param absent for each measurement, what a device shows that lacks it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DeviceBlock(
    Request query, int rows, List<String> names, int[] sources, List<Vector> absent)
    implements Operator {
  @Override
  public List<DataType> types() {
    return Lists.joined(
        List.of(DataType.TIMESTAMP, DataType.TEXT), absent.stream().map(Vector::type).toList());
  }

  @Override
  public List<Operator> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    return "Read " + rows + " rows of each of " + names.size() + " devices at once";
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    Rows read = QueryRows.start(context, query, null);
    return Chunks.lazily(() -> Chunks.of(rows == 0 ? List.of() : List.of(transpose(read))))
        .then(read::close);
  }

  private Chunk transpose(Rows read) {
    int size = rows * names.size();
    Vector[] columns =
        types().stream().map(type -> Vector.allocate(type, size)).toArray(Vector[]::new);
    for (int device = 0; device < names.size(); device++) {
      Vector name = Vector.constant(DataType.TEXT, names.get(device).getBytes(UTF_8));
      columns[1].set(device * rows, name, 0, rows);
    }
    int done = 0;
    for (Batch batch = read.next(); batch != null; done += batch.size(), batch = read.next()) {
      Vector times =
          batch.hasTime()
              ? Vector.of(DataType.TIMESTAMP, batch.times())
              : Vector.constant(DataType.TIMESTAMP);
      for (int device = 0, source = 0; device < names.size(); device++) {
        int at = device * rows + done;
        columns[0].set(at, times, 0, batch.size());
        for (int i = 0; i < absent.size(); i++, source++) {
          if (sources[source] < 0) {
            columns[2 + i].set(at, absent.get(i), 0, batch.size());
            continue;
          }
          columns[2 + i].set(at, Fronts.inner(batch.column(sources[source])), 0, batch.size());
        }
      }
    }
    return new Chunk(size, columns);
  }
}
