package io.infill.sql.path;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.StorageGroup;
import io.infill.fill.Rows;
import io.infill.sql.catalog.Match;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.run.Ttls;
import io.infill.sql.syntax.Arguments;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** SHOW and COUNT for devices and the other nodes of the tree of paths. */
final class TreeListings {
  private TreeListings() {}

  private record Device(String path, StorageGroup group, boolean aligned) {}

  record ShowDevices(int pattern, boolean withGroup, @Nullable SchemaFilter filter, Page page)
      implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      Predicate<String> wanted = filter == null ? path -> true : filter.forDevices(args);
      List<Device> devices =
          devices(pattern, run, args).stream().filter(device -> wanted.test(device.path)).toList();
      Map<String, Function<Device, String>> columns = new LinkedHashMap<>();
      columns.put("Device", Device::path);
      if (withGroup) {
        columns.put("Database", device -> device.group.path());
      }
      columns.put("IsAligned", device -> Boolean.toString(device.aligned));
      if (run.session().caller().iotdbColumns()) {
        columns.put("Template", device -> "null");
        columns.put(
            "TTL(ms)", device -> Ttls.shown(device.group.ttl(), run.database().precision()));
      }
      return Listing.of(
          Listing.texts(columns.keySet().toArray(String[]::new)),
          page.cut(devices, args),
          (device, out) ->
              out.add(columns.values().stream().map(of -> of.apply(device)).toArray()));
    }
  }

  record CountDevices(int pattern) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      return Listing.count("count(devices)", devices(pattern, run, args).size());
    }
  }

  /** SHOW CHILD PATHS, or else SHOW CHILD NODES. */
  record ShowChildren(int pattern, boolean paths, Page page) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      String parent = pattern == ABSENT ? "root" : args.path(pattern);
      PathPattern children = PathPattern.parse(parent + ".*");
      List<Map.Entry<SeriesPath, String>> found =
          nodesAround(parent, run).entrySet().stream()
              .filter(node -> children.matches(node.getKey()))
              .toList();
      if (paths) {
        return Listing.of(
            Listing.texts("ChildPaths", "NodeTypes"),
            page.cut(found, args),
            (node, out) -> out.add(node.getKey().toString(), node.getValue()));
      }
      List<String> names =
          found.stream()
              .map(node -> SeriesPath.quote(node.getKey().name()))
              .distinct()
              .sorted()
              .toList();
      return Listing.of(
          Listing.texts("ChildNodes"), page.cut(names, args), (name, out) -> out.add(name));
    }
  }

  /** Counts the nodes at a level that lie above, at or below what a pattern matches. */
  record CountNodes(int pattern, int level) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      long depth = args.count(level, "level", 0);
      PathPattern at = PathPattern.parse(args.path(pattern));
      PathPattern below = PathPattern.parse(args.path(pattern) + ".**");
      return Listing.count(
          "count(nodes)",
          nodesAround(args.path(pattern), run).keySet().stream()
              .filter(node -> at.matches(node) || below.matches(node))
              .flatMap(node -> ancestorAt(node, depth).stream())
              .distinct()
              .count());
    }
  }

  /** Returns the start of a path up to a level, if it is that long. Root is level 0. */
  static Optional<String> ancestorAt(SeriesPath path, long level) {
    return level >= path.levels().size()
        ? Optional.empty()
        : Optional.of(
            path.levels().stream()
                .limit(level + 1)
                .map(SeriesPath::quote)
                .collect(Collectors.joining(".")));
  }

  private static Collection<Device> devices(int pattern, Execution run, Arguments args) {
    Map<String, Device> devices = new TreeMap<>();
    PathPattern measurements = PathPattern.parse(Databases.patternOrAll(pattern, args) + ".*");
    try (Snapshot snapshot = run.database().snapshot()) {
      for (Series series : snapshot.listSeries(measurements)) {
        boolean aligned = SeriesProperties.isAligned(snapshot.properties(series));
        if (aligned || !devices.containsKey(series.device())) {
          StorageGroup group = snapshot.storageGroupOf(series);
          devices.put(series.device(), new Device(series.device(), group, aligned));
        }
      }
    }
    return devices.values();
  }

  /**
   * Returns, with its type, each node on the way to a group or to a series at or below a pattern.
   */
  private static Map<SeriesPath, String> nodesAround(String pattern, Execution run) {
    Map<SeriesPath, String> nodes = new TreeMap<>(Comparator.comparing(SeriesPath::toString));
    try (Snapshot snapshot = run.database().snapshot()) {
      for (StorageGroup group : snapshot.storageGroups()) {
        add(SeriesPath.parse(group.path()), "DATABASE", "SG INTERNAL", nodes);
      }
      for (Series series : Match.seriesOf(List.of(pattern, pattern + ".**"), snapshot)) {
        SeriesPath path = SeriesPath.parse(series.path());
        add(path, "TIMESERIES", "INTERNAL", nodes);
        nodes.replace(path.parent(), "INTERNAL", "DEVICE");
      }
    }
    return nodes;
  }

  private static void add(
      SeriesPath path, String type, String above, Map<SeriesPath, String> nodes) {
    nodes.put(path, type);
    SeriesPath node = path.parent();
    while (nodes.putIfAbsent(node, above) == null && node.levels().size() > 1) {
      node = node.parent();
    }
  }
}
