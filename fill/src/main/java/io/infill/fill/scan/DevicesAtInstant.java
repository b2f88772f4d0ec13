package io.infill.fill.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Cells;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Rule;
import io.infill.fill.ops.Policy;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Policies;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row for each of some devices: an instant, the device's name, and its measurements as filled
 * there.
 *
 * @param series for each device and measurement; null if it lacks that
 */
public record DevicesAtInstant(
    long time,
    Policies fill,
    List<String> names,
    List<@Nullable Series> series,
    List<DataType> types)
    implements Operator {
  /** Returns whether a fill of some types needs only the two nearest points. */
  public static boolean canFill(Policies fill, List<DataType> types) {
    return types.stream()
        .noneMatch(type -> fill.forType(type, true).method() == Policy.Method.ESTIMATE);
  }

  @Override
  public Rule rule() {
    return Rule.SEEK;
  }

  @Override
  public List<Operator> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    return "Search at one instant in " + names.size() + " devices";
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    return Chunks.lazily(() -> Chunks.of(List.of(read(new PointReader(context)))));
  }

  private Chunk read(PointReader storage) {
    int size = names.size();
    int width = types.size() - 2;
    Vector[] columns = new Vector[types.size()];
    columns[0] = Vector.constant(DataType.TIMESTAMP, time);
    columns[1] = Vector.allocate(DataType.TEXT, size);
    for (int device = 0; device < size; device++) {
      columns[1].setText(device, names.get(device).getBytes(UTF_8), Vector.STORED);
    }
    for (int i = 0; i < width; i++) {
      Cells cells = new Cells(types.get(2 + i), size);
      Policy policy = fill.forType(cells.type(), true);
      for (int device = 0; device < size; device++) {
        Series own = series.get(device * width + i);
        if (own == null) {
          cells.setNull(device);
        } else {
          PointSource.of(storage, own).fillAt(time, policy, cells, device);
        }
      }
      columns[2 + i] = Fronts.inner(cells);
    }
    return new Chunk(size, columns);
  }
}
