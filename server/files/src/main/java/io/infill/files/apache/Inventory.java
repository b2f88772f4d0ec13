package io.infill.files.apache;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.files.apache.Deletions.Deletion;
import io.infill.files.apache.DeviceChunks.Group;
import io.infill.files.apache.DeviceChunks.Values;
import io.infill.files.cells.TimeUnit;
import io.infill.files.report.Progress;
import io.infill.files.report.Words;
import io.infill.files.store.DeviceTally;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.tsfile.file.metadata.ChunkMetadata;
import org.jspecify.annotations.Nullable;

/** What the indexes and deletion files of some TsFiles say, found before anything is stored. */
public final class Inventory {
  private final IotdbFolder folder;
  private final Release release;
  private final Map<SeriesPath, DeviceTally> devices = new LinkedHashMap<>();
  private final Set<String> tables = new TreeSet<>();
  private final LongSummaryStatistics times = new LongSummaryStatistics();
  private long points;
  private int filesRead;

  private Inventory(IotdbFolder folder, Release release) {
    this.folder = folder;
    this.release = release;
  }

  /** Reads the indexes of a TsFile or a folder of them. The user may name IoTDB's release. */
  public static Inventory of(Path path, @Nullable String version, Progress progress)
      throws IOException {
    IotdbFolder folder = IotdbFolder.of(path, progress::note);
    Inventory inventory = new Inventory(folder, release(folder, version));
    progress.begin(
        "Reading", "files", () -> (double) inventory.filesRead / folder.entries().size());
    for (IotdbFolder.Entry entry : inventory.files()) {
      try (ApacheFile file = new ApacheFile(entry.file())) {
        Map<SeriesPath, List<Deletion>> deletions = inventory.deletions(entry, file);
        file.forEachDevice(device -> inventory.add(entry, device, deletions));
      }
      progress.show(++inventory.filesRead);
    }
    return inventory;
  }

  private static Release release(IotdbFolder folder, @Nullable String named) throws IOException {
    Optional<String> version =
        Optional.ofNullable(named)
            .or(() -> folder.property("iotdb_version").filter(Release::isVersion));
    if (version.isPresent()) {
      return Release.of(version.get());
    }
    for (IotdbFolder.Entry entry : folder.entries()) {
      if (TsFileMark.version(entry.file()) == 4) {
        return Release.UNSEQUENCE_WINS;
      }
    }
    return Release.UNKNOWN;
  }

  List<IotdbFolder.Entry> files() {
    return folder.inOrder(release == Release.UNSEQUENCE_WINS);
  }

  Map<SeriesPath, List<Deletion>> deletions(IotdbFolder.Entry entry, ApacheFile file)
      throws IOException {
    Deletions deletions = Deletions.of(entry.file());
    if (deletions.isEmpty()) {
      return Map.of();
    }
    Set<SeriesPath> series = new HashSet<>();
    file.forEachDevice(
        device -> {
          if (device.tags() != null && Files.exists(Path.of(entry.file() + ".mods"))) {
            throw Deletions.unreadable(Path.of(entry.file() + ".mods"), "its file holds tables");
          }
          for (Group group : device.tags() == null ? device.groups() : List.<Group>of()) {
            group.values().forEach(values -> series.add(device.path().child(values.measurement())));
          }
        });
    return deletions.match(series, release);
  }

  private void add(
      IotdbFolder.Entry entry, DeviceChunks device, Map<SeriesPath, List<Deletion>> deletions) {
    if (device.tags() != null) {
      tables.add(entry.tableName(device));
    }
    SeriesPath path = device.tags() == null ? device.path() : null;
    for (Group group : device.groups()) {
      if (group.times() != null) {
        addRange(group.times());
      }
      for (Values values : group.values()) {
        addRange(values.chunk());
        points += values.chunk().getNumOfPoints();
        if (path != null && !Hidden.of(deletions, path, values).isAll()) {
          addSeries(entry, path, values);
        }
      }
    }
  }

  private void addRange(ChunkMetadata chunk) {
    if (chunk.getNumOfPoints() > 0) {
      times.accept(chunk.getStartTime());
      times.accept(chunk.getEndTime());
    }
  }

  private void addSeries(IotdbFolder.Entry entry, SeriesPath device, Values values) {
    DeviceTally tally = devices.computeIfAbsent(device, path -> new DeviceTally(path.toString()));
    DataType other = tally.series().get(values.measurement());
    if (other != null && other != values.type()) {
      throw new InfillException(
          InfillException.Kind.TYPE_MISMATCH,
          "%s is %s in %s, but %s in an earlier file; import them to different devices"
              .formatted(device.child(values.measurement()), values.type(), entry.file(), other));
    }
    tally.addSeries(values.measurement(), values.type());
    tally.addRow(values.chunk().getStartTime(), 1);
    tally.addRow(values.chunk().getEndTime(), 1);
  }

  /** Returns the unit of the files' times, which they do not record; empty if nothing shows it. */
  public Optional<TimeUnit> unit(Consumer<String> notes) {
    Optional<String> noted =
        folder.property("timestamp_precision").filter(p -> p.matches("[mun]s"));
    if (noted.isPresent()) {
      return noted.map(symbol -> TimeUnit.valueOf(symbol.toUpperCase(Locale.ROOT)));
    }
    TimeUnit unit = TimeUnit.presentDay((double) times.getMax());
    boolean isFine = unit == TimeUnit.US || unit == TimeUnit.NS;
    boolean isUniform = unit == TimeUnit.presentDay((double) times.getMin());
    if (unit == null || (unit != TimeUnit.MS && !(isFine && isUniform))) {
      return Optional.empty();
    }
    if (isFine) {
      notes.accept(
          "Read the times as %s, the only unit that gives present-day dates; --time-unit names another."
              .formatted(unit.words()));
    }
    return Optional.of(unit);
  }

  /** Returns, for each device of the tree, its series and range. */
  Map<SeriesPath, DeviceTally> devices() {
    return devices;
  }

  List<String> tables() {
    return new ArrayList<>(tables);
  }

  /** Returns the number of points, deleted ones included. */
  long points() {
    return points;
  }

  /** Returns what the files hold, in a few lines. */
  public List<String> describe() {
    List<String> lines = new ArrayList<>();
    lines.add("format  Apache TsFile, " + Words.count(folder.entries().size(), "file"));
    tables.forEach(table -> lines.add("table   " + table));
    devices.values().stream()
        .limit(10)
        .forEach(tally -> lines.add("device  " + tally.device() + " " + tally.series()));
    lines.add(
        "%s in %s and %s. Nothing was stored."
            .formatted(
                Words.count(points, "point"),
                Words.count(devices.size(), "device"),
                Words.count(tables.size(), "table")));
    return lines;
  }
}
