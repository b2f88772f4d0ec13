package io.infill.spark;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.detached.FolderExcerpt;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.SeriesChoice;
import io.infill.fill.ops.Policy;
import io.infill.spark.LoadColumn.Kind;
import io.infill.spark.Packing.Assignment;
import io.infill.spark.Packing.Workload;
import io.infill.spark.RowLayout.Unit;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.connector.read.InputPartition;

/** The work of one task, with all that it needs but the data files. */
record Partition(FolderExcerpt excerpt, List<Piece> pieces) implements InputPartition {
  /** The rows, whose times lie in some ascending ranges, of the units with these anchors' ids. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Piece(int[] anchors, List<Range> times) implements Serializable {}

  static Partition of(Workload share, Load load, List<LoadColumn> outputs) {
    FolderImage site = share.site();
    SeriesChoice slice = new SeriesChoice(site);
    Consumer<Series> add = load.request.usesSiblings() ? slice::addDevice : slice::add;
    Function<Series, Unit> units = load.layout.units(site.schema());
    BitSet attributes = new BitSet();
    List<Piece> pieces = new ArrayList<>();
    for (Assignment assignment : share.assignments()) {
      for (Series anchor : assignment.anchors()) {
        Unit unit = units.apply(anchor);
        add.accept(anchor);
        for (LoadColumn output : outputs) {
          boolean isAttribute = output.kind() == Kind.ATTRIBUTE;
          Series series = isAttribute || output.kind().isQueried() ? unit.series(output) : null;
          if (series != null) {
            add.accept(series);
            attributes.set(FolderImage.id(series), isAttribute);
          }
        }
        load.layout.complete(slice, anchor, unit, outputs);
      }
      int[] ids = assignment.anchors().stream().mapToInt(FolderImage::id).toArray();
      pieces.add(new Piece(ids, assignment.times()));
    }
    addPeers(slice, share, load, outputs);
    List<Range> times = pieces.stream().flatMap(piece -> piece.times.stream()).distinct().toList();
    // A grid's neighbours may lie at any time.
    FolderExcerpt excerpt =
        new FolderExcerpt(
            slice,
            load.now,
            file ->
                load.request.isGrid()
                    || file.meets(attributes)
                    || !new Range(file.minTime(), file.maxTime()).clip(times).isEmpty());
    return new Partition(excerpt, pieces);
  }

  /** Peers come from the whole site, so that no filter and no partition changes a value. */
  private static void addPeers(
      SeriesChoice slice, Workload share, Load load, List<LoadColumn> outputs) {
    Policy.Peers peers = load.request.peers();
    if (peers == null) {
      return;
    }
    Snapshot schema = share.site().schema();
    Function<Series, Unit> units = load.layout.units(schema);
    List<Series> own =
        share.assignments().stream().flatMap(each -> each.anchors().stream()).toList();
    for (Series anchor : load.layout.peers(schema, own, peers)) {
      slice.add(anchor);
      Unit unit = units.apply(anchor);
      outputs.stream()
          .filter(output -> output.kind().isQueried())
          .map(unit::series)
          .filter(Objects::nonNull)
          .forEach(slice::add);
    }
  }
}
