package io.infill.engine.change;

import io.infill.engine.mem.BundleRow;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;
import io.infill.tsfile.value.Bundle;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongSupplier;

/**
 * Puts batches through the rules of a write, on a copy of the schema that nobody else sees, and
 * hands their points on. The ids of the series that it creates mean nothing outside that copy.
 */
public final class ShadowWrite {
  /** Takes points in the order in which they overwrite each other. */
  public interface PointSink {
    void add(int id, long time, long bits);

    void add(int id, long time, byte[] text);

    /** Is called between rows. */
    void endRow();
  }

  private final PointSink points;
  private final LongSupplier clock;
  private final int maxSeries;
  private final RowBuffer buffer = new RowBuffer();
  private Catalog catalog;
  private long additions;
  private boolean hasPoints;

  public ShadowWrite(Catalog catalog, PointSink points, LongSupplier clock, int maxSeries) {
    this.catalog = catalog;
    this.points = points;
    this.clock = clock;
    this.maxSeries = maxSeries;
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Returns how often a device has gained series. */
  public long additions() {
    return additions;
  }

  public void apply(PendingBatch batch) {
    new Resolver(new Sink(), buffer, clock, maxSeries).resolve(batch);
  }

  private final class Sink implements ChangeSink {
    @Override
    public Catalog catalog() {
      return catalog;
    }

    @Override
    public long fetch(int[] bundles, int count) {
      return 0;
    }

    @Override
    public void record(SchemaChange change) {
      catalog = catalog.with(change).checkpoint();
      additions += change instanceof SchemaChange.AddSeries ? 1 : 0;
    }

    @Override
    public void record(BundleRow row) {
      for (int left = row.lanes; left != 0; left &= left - 1) {
        int lane = Bundle.first(left);
        if (row.text) {
          points.add(Bundle.id(row.bundle, lane), row.time, row.texts[lane]);
        } else {
          points.add(Bundle.id(row.bundle, lane), row.time, row.values[lane]);
        }
      }
      hasPoints = true;
      points.endRow();
    }

    @Override
    public void record(Change change) {
      if (change instanceof Change.Insert insert) {
        int width = insert.ids().length;
        // A later column for the same series wins over all rows of an earlier one.
        int together = Arrays.stream(insert.ids()).distinct().count() == width ? width : 1;
        for (int from = 0; from < width; from += together) {
          addRows(insert, from, from + together);
        }
        hasPoints = true;
      } else if (hasPoints) {
        throw new IllegalStateException("A staged write must delete before it adds points");
      }
    }

    private void addRows(Change.Insert insert, int firstColumn, int endColumn) {
      long[] times = insert.times();
      for (int row = 0; row < times.length; row++) {
        for (int i = firstColumn; i < endColumn; i++) {
          InsertedColumn column = insert.columns().get(i);
          long[] bits = column.bits();
          if (column.has(row) && bits != null) {
            points.add(insert.ids()[i], times[row], bits[row]);
          } else if (column.has(row)) {
            points.add(insert.ids()[i], times[row], Objects.requireNonNull(column.texts())[row]);
          }
        }
        points.endRow();
      }
    }
  }
}
