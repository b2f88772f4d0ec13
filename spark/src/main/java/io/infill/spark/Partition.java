package io.infill.spark;

import io.infill.engine.Series;
import io.infill.engine.schema.SeriesHandle;
import io.infill.spark.Layout.Unit;
import io.infill.spark.Output.Kind;
import io.infill.spark.Packing.Share;
import io.infill.spark.Packing.Stretch;
import io.infill.spark.store.Excerpt;
import io.infill.spark.store.Site;
import io.infill.spark.store.Slice;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.connector.read.InputPartition;

/** The work of one task, with all that it needs but the data files. */
record Partition(Excerpt excerpt, List<Piece> pieces) implements InputPartition {
  /** The rows, whose times lie in some ascending ranges, of the units with these anchors' ids. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Piece(int[] anchors, List<Range> times) implements Serializable {}

  static Partition of(Share share, Load load, List<Output> outputs) {
    Site site = share.site();
    Slice slice = new Slice(site.catalog());
    Consumer<SeriesHandle> add = load.request.usesSiblings() ? slice::addDevice : slice::add;
    Function<Series, Unit> units = load.layout.units(site.schema());
    BitSet attributes = new BitSet();
    List<Piece> pieces = new ArrayList<>();
    for (Stretch stretch : share.stretches()) {
      for (SeriesHandle anchor : stretch.anchors()) {
        Unit unit = units.apply(anchor);
        add.accept(anchor);
        for (Output output : outputs) {
          boolean isAttribute = output.kind() == Kind.ATTRIBUTE;
          if ((isAttribute || output.kind().isQueried())
              && unit.series(output) instanceof SeriesHandle series) {
            add.accept(series);
            attributes.set(series.id(), isAttribute);
          }
        }
        load.layout.complete(slice, anchor, unit, outputs);
      }
      int[] ids = stretch.anchors().stream().mapToInt(SeriesHandle::id).toArray();
      pieces.add(new Piece(ids, stretch.times()));
    }
    List<Range> times = pieces.stream().flatMap(piece -> piece.times.stream()).distinct().toList();
    // A grid's neighbours may lie at any time.
    Excerpt excerpt =
        new Excerpt(
            site,
            slice,
            load.now,
            file ->
                load.request.isGrid()
                    || Excerpt.meets(file, attributes)
                    || !new Range(file.minTime(), file.maxTime()).clip(times).isEmpty());
    return new Partition(excerpt, pieces);
  }
}
