package io.infill.spark;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.detached.FolderExcerpt;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.ImageFile;
import io.infill.engine.detached.ImageFile.FileSpan;
import io.infill.engine.detached.ImageFile.PointMap;
import io.infill.engine.detached.SeriesChoice;
import io.infill.fill.FillQueryExecutor;
import io.infill.spark.RowLayout.Unit;
import io.infill.spark.store.Overlapped;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Estimates where in time the work of a site's units lies, from the files' footers and time
 * indexes. Those know only bands of ids, so the units of a band are judged as one. A bad estimate
 * makes partitions uneven, and never changes an answer.
 */
final class WorkEstimate {
  /** Some rows or points, taken to be spread evenly over a range. */
  record Burden(Range range, double rows) {}

  /**
   * What there is to do for each of some units.
   *
   * @param times what the filters keep
   * @param rows about how many rows all of them give
   */
  record Work(
      FolderImage site,
      List<Series> anchors,
      List<Range> times,
      List<Burden> burdens,
      double rows) {}

  /** Neighbouring units of which the filters keep the same times, and the points of each. */
  private record Cohort(List<Series> anchors, List<Range> times, List<Burden> stored) {
    int firstId() {
      return FolderImage.id(anchors.get(0));
    }

    int lastId() {
      return FolderImage.id(anchors.get(anchors.size() - 1));
    }
  }

  /** So long and so empty a grid may come from deleted points, or from a neighbour's. */
  private static final double LONG_GRID = 1e6;

  private static final double ROWS_PER_POINT = 1000;

  /** The footers that are held at a time. */
  private static final int FOOTERS = 64;

  private final Load load;
  private final FolderImage site;
  private final List<LoadColumn> outputs;
  private final LoadRequest request;
  private final NavigableMap<Integer, Cohort> byFirstId = new TreeMap<>();

  WorkEstimate(Load load, FolderImage site, List<LoadColumn> outputs) {
    this.load = load;
    this.site = site;
    this.outputs = outputs;
    request = load.request;
  }

  /** Returns the work of the units that may have rows, in the order of their ids, as files are. */
  List<Work> work(RowFilter filter) {
    choose(filter);
    List<ImageFile> files = site.files().stream().filter(file -> mayMatter(file.span())).toList();
    for (int from = 0; from < files.size(); from += FOOTERS) {
      List<ImageFile> some = files.subList(from, Math.min(files.size(), from + FOOTERS));
      Overlapped.map(some, file -> file.readMap(load.store)).forEach(this::add);
    }
    List<Work> work = new ArrayList<>();
    for (Cohort group : byFirstId.values()) {
      Range extent = group.stored.stream().map(Burden::range).reduce(Range.NONE, Range::hull);
      if (isDoubtful(group, request.whole(extent))) {
        work.addAll(measure(group));
      } else {
        work.add(narrow(group, group.anchors, extent));
      }
    }
    return work.stream().filter(each -> !each.burdens.isEmpty()).toList();
  }

  private void choose(RowFilter filter) {
    Snapshot schema = site.schema();
    Function<Series, Unit> units = load.layout.units(schema);
    List<Series> anchors =
        load.layout.anchors(schema).stream()
            .sorted(Comparator.comparingInt(FolderImage::id))
            .toList();

    List<Range> times = null;
    Cohort group = null;
    for (Series anchor : anchors) {
      if (times == null || !filter.isFixed()) {
        times = filter.ranges(site.name(), units.apply(anchor));
      }
      if (!times.isEmpty()) {
        load.layout.requireSuits(request, anchor, outputs);
        if (group == null
            || !site.shareBand(group.firstId(), FolderImage.id(anchor))
            || !group.times.equals(times)) {
          group = new Cohort(new ArrayList<>(), times, new ArrayList<>());
          byFirstId.put(FolderImage.id(anchor), group);
        }
        group.anchors.add(anchor);
      }
    }
  }

  /** Returns the groups that span any of the ids in [first, last]. */
  private Collection<Cohort> groups(int first, int last) {
    Map.Entry<Integer, Cohort> below = byFirstId.floorEntry(first);
    int from = below != null && below.getValue().lastId() >= first ? below.getKey() : first;
    return byFirstId.subMap(from, true, last, true).values();
  }

  private boolean mayMatter(FileSpan file) {
    // The size of a grid between given ends does not depend on the points.
    if (request.isGrid() && !request.followsData() && !request.isWindowed()) {
      return false;
    }
    Range span = new Range(file.minTime(), file.maxTime());
    return groups(file.firstId(), file.lastId()).stream()
        .anyMatch(group -> request.isGrid() || !span.clip(group.times).isEmpty());
  }

  private void add(PointMap file) {
    int before = -1;
    for (FileSpan band : file.bands()) {
      Burden points = new Burden(new Range(band.minTime(), band.maxTime()), file.pointsPerSeries());
      for (Cohort group : groups(band.firstId(), band.lastId())) {
        int last = group.stored.size() - 1;
        // Several bands of one file may meet a group, whose units each lie in only one.
        if (last >= 0 && group.firstId() <= before) {
          Range both = points.range.hull(group.stored.get(last).range);
          group.stored.set(last, new Burden(both, points.rows));
        } else {
          group.stored.add(points);
        }
      }
      before = band.lastId();
    }
  }

  private boolean isDoubtful(Cohort group, Range whole) {
    double points = group.stored.stream().mapToDouble(Burden::rows).sum();
    return request.followsData()
        && !whole.isEmpty()
        && request.rowsIn(whole) > Math.max(LONG_GRID, ROWS_PER_POINT * points);
  }

  /** Finds where each unit's points really begin and end. */
  private List<Work> measure(Cohort group) {
    SeriesChoice slice = new SeriesChoice(site);
    group.anchors.forEach(slice::add);
    FolderExcerpt excerpt = new FolderExcerpt(slice, load.now, file -> true);
    try (Database database = excerpt.open(load.store)) {
      FillQueryExecutor executor = new FillQueryExecutor(database);
      List<Work> work = new ArrayList<>();
      for (Series anchor : group.anchors) {
        Range extent =
            LoadRequest.extent(executor, FolderExcerpt.series(database, FolderImage.id(anchor)));
        work.add(narrow(group, List.of(anchor), extent));
      }
      return work;
    } catch (InfillException e) {
      throw excerpt.explain(e, load.store);
    }
  }

  /** Turns the burden of all stored points into that of the rows that are asked for. */
  private Work narrow(Cohort group, List<Series> anchors, Range extent) {
    List<Range> wanted = request.whole(extent).clip(group.times);
    List<Burden> rows = new ArrayList<>();
    List<Burden> points = new ArrayList<>();
    if (request.isGrid()) {
      wanted.forEach(range -> rows.add(new Burden(range, request.rowsIn(range))));
    }
    if (!request.isGrid() || request.isWindowed()) {
      for (Burden stored : group.stored) {
        for (Range part : stored.range.clip(wanted)) {
          points.add(new Burden(part, stored.rows * part.length() / stored.range.length()));
        }
      }
    }
    double each = (request.isGrid() ? rows : points).stream().mapToDouble(Burden::rows).sum();
    rows.addAll(points);
    return new Work(site, anchors, group.times, rows, each * anchors.size());
  }
}
