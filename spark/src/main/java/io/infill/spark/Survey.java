package io.infill.spark;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.engine.mem.MemoryPoints;
import io.infill.engine.mem.MemorySeries;
import io.infill.engine.mem.RowPoints;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.read.State;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.fill.FillQueryExecutor;
import io.infill.tsfile.TimeIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;

/**
 * Estimates where in time the work of each series of a folder lies, from the files' footers and
 * time indexes. A bad estimate makes partitions uneven, and never changes an answer.
 */
final class Survey {
  /** Some rows or points, taken to be spread evenly over a range. */
  record Load(Range range, double rows) {}

  /** Where a data file has points of a series. */
  record Holding(long file, Range range) {}

  /**
   * What there is to do for one series.
   *
   * @param times what the filters keep
   * @param anyFile whether a row may depend on points at other times
   */
  record Work(
      Folder folder,
      String path,
      List<Range> times,
      List<Load> loads,
      List<Holding> holdings,
      boolean anyFile) {}

  /** A grid of more rows is worth two seeks, since deleted points may make it look too long. */
  private static final double LONG_GRID = 1e6;

  private final Site site;
  private final Request request;
  private final Configuration hadoop;
  private final NavigableMap<Integer, Work> byId = new TreeMap<>();

  Survey(Site site, Request request, Configuration hadoop) {
    this.site = site;
    this.request = request;
    this.hadoop = hadoop;
  }

  /** Returns the work of the series that may have rows, in the order of their ids, as files are. */
  List<Work> work(RowFilter filter) {
    choose(filter);
    if (byId.isEmpty()) {
      return List.of();
    }
    try (Database database = site.folder().open(hadoop, this::mayMatter);
        Snapshot snapshot = database.snapshot()) {
      State state = ((PinnedSnapshot) snapshot).state();
      state.files().files().forEach(this::addFile);
      byId.forEach((id, work) -> addMemory(state, id, work));
      try {
        byId.values().forEach(work -> narrow(work, database));
      } catch (InfillException e) {
        throw site.folder().explain(e, hadoop);
      }
    }
    return byId.values().stream().filter(work -> !work.loads.isEmpty()).toList();
  }

  private void choose(RowFilter filter) {
    Folder folder = site.folder();
    String name = folder.name();
    List<Range> times = List.of();
    for (Site.Member series : site.series()) {
      List<Range> own = filter.ranges(name, series.path());
      if (!own.isEmpty()) {
        request.requireAccepts(series.path(), series.type());
        // Most series have the same ranges, and can share one list.
        times = own.equals(times) ? times : own;
        byId.put(
            series.id(),
            new Work(
                folder,
                series.path(),
                times,
                new ArrayList<>(),
                new ArrayList<>(),
                request.isGrid()));
      }
    }
  }

  private boolean mayMatter(FileEntry file) {
    FileEntry.Extent extent = file.extent();
    Range span = new Range(extent.minTime(), extent.maxTime());
    return byId.subMap(extent.firstId(), true, extent.lastId(), true).values().stream()
        .anyMatch(work -> work.anyFile || !span.clip(work.times).isEmpty());
  }

  private void addFile(DataFile file) {
    TimeIndex index = file.index();
    double points = (double) file.reader().pointCount() / file.reader().seriesCount();
    for (int entry = 0; entry < index.entryCount(); entry++) {
      Range range =
          new Range(index.runStart(entry, 0), index.runEnd(entry, index.runCount(entry) - 1));
      Load load = new Load(range, points);
      Holding holding = new Holding(file.entry().number(), range);
      for (Work work :
          byId.subMap(index.firstId(entry), true, index.lastId(entry), true).values()) {
        work.loads.add(load);
        work.holdings.add(holding);
      }
    }
  }

  private static void addMemory(State state, int id, Work work) {
    MemorySeries series = state.active().series(id);
    for (int i = 0; series != null && i < series.partCount(); i++) {
      addMemory(series.part(i).points(), work);
    }
    RowPoints rows = new RowPoints();
    if (rows.bind(state.active(), id)) {
      addMemory(rows, work);
    }
  }

  private static void addMemory(MemoryPoints points, Work work) {
    if (points.count() > 0) {
      work.loads.add(
          new Load(new Range(points.time(0), points.time(points.count() - 1)), points.count()));
    }
  }

  /** Turns the loads of all stored points into those of the rows that are asked for. */
  private void narrow(Work work, Database database) {
    List<Load> stored = List.copyOf(work.loads);
    work.loads.clear();
    Range whole = request.whole(stored.stream().map(Load::range).reduce(Range.NONE, Range::hull));
    if (request.followsData() && !whole.isEmpty() && request.rowsIn(whole) > LONG_GRID) {
      FillQueryExecutor executor = new FillQueryExecutor(database);
      whole = request.whole(Request.extent(executor, database.series(work.path)));
    }
    List<Range> wanted = whole.clip(work.times);
    if (request.isGrid()) {
      wanted.forEach(range -> work.loads.add(new Load(range, request.rowsIn(range))));
    }
    if (!request.isGrid() || request.isWindowed()) {
      for (Load load : stored) {
        for (Range part : load.range.clip(wanted)) {
          work.loads.add(new Load(part, load.rows * part.length() / load.range.length()));
        }
      }
    }
  }
}
