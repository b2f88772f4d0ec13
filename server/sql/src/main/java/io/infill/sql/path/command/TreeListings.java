package io.infill.sql.path.command;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.PathPattern;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.StorageGroup;
import io.infill.fill.Rows;
import io.infill.fill.run.Memory;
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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SHOW and COUNT for devices and the other nodes of the tree of paths. */
public final class TreeListings {
  /** The types of nodes. One that is of several is shown as the first. */
  private static final List<String> KINDS =
      List.of("TIMESERIES", "DATABASE", "SG INTERNAL", "DEVICE", "INTERNAL");

  private TreeListings() {}

  /** Returns about what a path takes as the key of a map. */
  static long bytesOf(String path) {
    return 112L + path.length();
  }

  private record Device(String path, StorageGroup group, boolean aligned) {}

  public record ShowDevices(
      int pattern, boolean withGroup, @Nullable SchemaFilter filter, Page page)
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

  public record CountDevices(int pattern) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      return Listing.count("count(devices)", devices(pattern, run, args).size());
    }
  }

  /** SHOW CHILD PATHS, or else SHOW CHILD NODES. */
  public record ShowChildren(int pattern, boolean paths, Page page) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      String parent = pattern == ABSENT ? "root" : args.path(pattern);
      PathPattern children = PathPattern.parse(parent + ".*");
      Map<SeriesPath, String> nodes = new TreeMap<>(Comparator.comparing(SeriesPath::toString));
      Memory memory = run.context().memory("the nodes that it lists");
      forEachNode(
          parent,
          run,
          (node, type) -> {
            if (children.matches(node)) {
              memory.add(nodes.containsKey(node) ? 0 : 3 * bytesOf(node.toString()));
              nodes.merge(
                  node,
                  type,
                  (one, other) -> KINDS.indexOf(one) < KINDS.indexOf(other) ? one : other);
            }
          });
      List<Map.Entry<SeriesPath, String>> found = List.copyOf(nodes.entrySet());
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
  public record CountNodes(int pattern, int level) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      long depth = args.count(level, "level", 0);
      PathPattern at = PathPattern.parse(args.path(pattern));
      PathPattern below = PathPattern.parse(args.path(pattern) + ".**");
      Set<String> found = new HashSet<>();
      Memory memory = run.context().memory("the nodes that it counts");
      forEachNode(
          args.path(pattern),
          run,
          (node, type) -> {
            if (at.matches(node) || below.matches(node)) {
              ancestorAt(node, depth)
                  .filter(found::add)
                  .ifPresent(path -> memory.add(bytesOf(path)));
            }
          });
      return Listing.count("count(nodes)", found.size());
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
    Snapshot snapshot = run.snapshot();
    Memory memory = run.context().memory("the devices that it lists");
    run.context()
        .series(measurements)
        .forEach(
            series -> {
              boolean aligned = SeriesProperties.isAligned(snapshot.properties(series));
              if (aligned || !devices.containsKey(series.device())) {
                devices.put(
                    series.device(),
                    new Device(series.device(), snapshot.storageGroupOf(series), aligned));
                memory.hold(devices.size() * bytesOf(""));
              }
            });
    return devices.values();
  }

  /**
   * Visits, with its type and perhaps more than once, each node on the way to a group or to a
   * series at or below a pattern.
   */
  private static void forEachNode(
      String pattern, Execution run, BiConsumer<SeriesPath, String> visitor) {
    for (StorageGroup group : run.snapshot().storageGroups()) {
      climb(SeriesPath.parse(group.path()), "DATABASE", "SG INTERNAL", visitor);
    }
    String[] device = {""};
    Stream.concat(Match.each(pattern, run.context()), Match.each(pattern + ".**", run.context()))
        .map(Match::series)
        .forEach(
            series -> {
              SeriesPath path = SeriesPath.parse(series.path());
              visitor.accept(path, "TIMESERIES");
              if (!series.device().equals(device[0])) {
                device[0] = series.device();
                climb(path.parent(), "DEVICE", "INTERNAL", visitor);
              }
            });
  }

  private static void climb(
      SeriesPath path, String type, String above, BiConsumer<SeriesPath, String> visitor) {
    visitor.accept(path, type);
    for (SeriesPath node = path; node.levels().size() > 1; ) {
      node = node.parent();
      visitor.accept(node, above);
    }
  }
}
