package io.infill.service.write;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.WriteBatch;
import io.infill.fill.Cells;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.Tablet;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;

/** A device's tablet, whose columns have the names that the client gave. */
public record TabletPoints(Tablet tablet) implements TypedPoints {
  @Override
  public String device() {
    return tablet.name();
  }

  @Override
  public long[] times() {
    long[] times = tablet.rows().times();
    return times.length == tablet.size() ? times : Arrays.copyOf(times, tablet.size());
  }

  @Override
  public List<String> measurements() {
    return tablet.columns().stream().map(column -> Ingest.measurement(column.name())).toList();
  }

  @Override
  public void forEach(ObjLongConsumer<String> visitor) {
    List<String> names = measurements();
    for (int column = 0; column < names.size(); column++) {
      Cells cells = tablet.rows().column(column);
      for (int row = 0; row < tablet.size(); row++) {
        if (!cells.isNull(row)) {
          visitor.accept(names.get(column), tablet.rows().time(row));
        }
      }
    }
  }

  @Override
  public long size() {
    return indexes().mapToLong(this::values).sum();
  }

  private IntStream indexes() {
    return IntStream.range(0, tablet.columns().size());
  }

  private int values(int column) {
    return tablet.size() - tablet.nulls(column).cardinality();
  }

  @Override
  public Map<String, DataType> emptyColumns() {
    Map<String, DataType> empty = new LinkedHashMap<>();
    for (int i = 0; i < tablet.columns().size() && tablet.size() > 0; i++) {
      TableColumn column = tablet.columns().get(i);
      if (values(i) == 0) {
        empty.put(Ingest.measurement(column.name()), column.type());
      }
    }
    return empty;
  }

  /** As in IoTDB, a value of the wrong type costs its column, and a wrong time only its row. */
  @Override
  public List<TabletPoints> split(InfillException failure) {
    boolean ofTimes =
        failure.kind() == InfillException.Kind.EXPIRED
            || failure.kind() == InfillException.Kind.INVALID;
    int rows = tablet.size();
    if (ofTimes && rows > 1) {
      return List.of(
          new TabletPoints(tablet.slice(0, rows / 2)),
          new TabletPoints(tablet.slice(rows / 2, rows)));
    }
    return ofTimes || tablet.columns().size() < 2
        ? List.of()
        : indexes().mapToObj(tablet::only).map(TabletPoints::new).toList();
  }

  @Override
  public void addTo(WriteBatch batch, TimeGuard guard) {
    for (long time : times()) {
      guard.check(time);
    }
    tablet.addTo(batch, Ingest::measurement);
  }
}
