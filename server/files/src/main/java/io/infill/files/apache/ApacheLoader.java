package io.infill.files.apache;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.files.apache.Deletions.Deletion;
import io.infill.files.apache.DeviceChunks.Group;
import io.infill.files.apache.DeviceChunks.Values;
import io.infill.files.cells.TimeUnit;
import io.infill.files.load.ImportSummary;
import io.infill.files.load.Loader;
import io.infill.files.load.Receipt;
import io.infill.files.load.Rerooting;
import io.infill.files.report.Progress;
import io.infill.files.report.Words;
import io.infill.files.store.DeviceTally;
import io.infill.files.store.SqlStore;
import io.infill.files.store.Stored;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.table.Tablet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Stores TsFiles one after another, so that the last write to a time is the one IoTDB shows. */
public final class ApacheLoader {
  private final Inventory inventory;
  private final SqlStore store;
  private final Rescaling rescaling;
  private final Progress progress;
  private final Receipt receipt = new Receipt();
  private final Map<SeriesPath, DeviceTally> tallies = new LinkedHashMap<>();
  private final List<Tablet> waiting = new ArrayList<>();
  private long waitingBytes;
  private long pointsRead;
  private long deleted;
  private String stored = "";

  /** Prepares to store files whose times count in a unit. */
  public ApacheLoader(Inventory inventory, TimeUnit unit, SqlStore store, Progress progress) {
    this.inventory = inventory;
    this.store = store;
    this.rescaling = new Rescaling(unit, store.precision());
    this.progress = progress;
  }

  /** Stores everything; a device or a table, if given, replaces the files' own. */
  public ImportSummary load(@Nullable SeriesPath device, @Nullable String table)
      throws IOException {
    if (device != null && inventory.devices().isEmpty() && !inventory.tables().isEmpty()) {
      throw new InfillException(
          InfillException.Kind.INVALID, "These files hold tables, so --device does not apply");
    } else if (table != null && inventory.tables().size() != 1) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "--table renames the one table of some TsFiles, but these hold "
              + Words.count(inventory.tables().size(), "table"));
    }
    Rerooting rerooting = new Rerooting(device, inventory.devices().keySet(), progress::note);
    long storedBefore = 0;
    for (Map.Entry<SeriesPath, DeviceTally> found : inventory.devices().entrySet()) {
      storedBefore += prepare(found.getKey(), found.getValue(), rerooting.apply(found.getKey()));
    }
    TableWrites tables =
        new TableWrites(store, rescaling, table, write -> receipt.write(write, stored));
    progress.begin("Storing", "points", () -> (double) pointsRead / inventory.points());
    receipt.during(() -> storeAll(tables), progress::lastNote);
    if (deleted > 0) {
      progress.note("Left out %s that IoTDB had deleted.".formatted(Words.count(deleted, "point")));
    }
    progress.pause();
    return ImportSummary.ofSeries(store, List.copyOf(tallies.values()), storedBefore)
        .withTables(tables.targets());
  }

  /** Checks a device against what exists, and counts the points that it already has. */
  private long prepare(SeriesPath device, DeviceTally found, SeriesPath target) {
    Stored database = new Stored(store);
    Map<String, DataType> existing = database.types(target.toString());
    DeviceTally tally = new DeviceTally(target.toString());
    found
        .series()
        .forEach(
            (name, type) -> {
              DataType other = existing.getOrDefault(name, type);
              if (other.storage() != type.storage() && !(other.isNumeric() && type.isNumeric())) {
                throw new InfillException(
                    InfillException.Kind.TYPE_MISMATCH,
                    "%s exists as %s, but the files hold %s. Nothing was stored."
                        .formatted(target.child(name), other, type));
              }
              tally.addSeries(name, type);
            });
    tally.cover(rescaling.time(found.first()), rescaling.time(found.last()));
    tallies.put(device, tally);
    return database.count(tally);
  }

  private void storeAll(TableWrites tables) throws IOException {
    int done = 0;
    for (IotdbFolder.Entry entry : inventory.files()) {
      Path path = entry.file();
      stored =
          ("%s and part of %s were stored. Until the whole import is run again, overwritten points"
                  + " may show.")
              .formatted(Words.count(done++, "whole file"), path);
      try (ApacheFile file = new ApacheFile(path)) {
        Map<SeriesPath, List<Deletion>> deletions = inventory.deletions(entry, file);
        file.forEachDevice(
            device -> {
              for (Group group : device.groups()) {
                if (device.tags() == null) {
                  storeSeries(file, device.path(), group, deletions);
                } else {
                  file.forEachPage(
                      group, page -> tables.add(entry.tableName(device), device, group, page));
                }
                pointsRead +=
                    group.values().stream().mapToLong(v -> v.chunk().getNumOfPoints()).sum();
                progress.show(pointsRead);
              }
            });
      }
    }
    flush();
    tables.flush();
  }

  private void storeSeries(
      ApacheFile file, SeriesPath device, Group group, Map<SeriesPath, List<Deletion>> deletions) {
    List<Hidden> hidden =
        group.values().stream().map(v -> Hidden.of(deletions, device, v)).toList();
    file.forEachPage(
        group,
        page -> {
          for (int i = 0; i < hidden.size(); i++) {
            add(device, group.values().get(i), page, page.column(i), hidden.get(i));
          }
          if (waitingBytes >= Loader.BATCH_BYTES) {
            flush();
          }
        });
  }

  private void add(SeriesPath device, Values values, Batch page, Cells cells, Hidden hidden) {
    boolean isBytes = values.type().isBytes();
    long[] times = new long[page.size()];
    Cells kept = new Cells(values.type(), page.size());
    int count = 0;
    for (int row = 0; row < page.size(); row++) {
      if (cells.isNull(row) || hidden.contains(page.time(row))) {
        deleted += cells.isNull(row) ? 0 : 1;
        continue;
      } else if (isBytes) {
        kept.setBytes(count, cells.bytes(row), false);
        waitingBytes += cells.bytes(row).length;
      } else {
        kept.setBits(count, rescaling.bits(cells, row), false);
      }
      times[count++] = rescaling.time(page.time(row));
    }
    if (count > 0) {
      DeviceTally tally = Objects.requireNonNull(tallies.get(device));
      for (int i = 0; i < count; i++) {
        tally.addRow(times[i], 1);
      }
      waiting.add(
          new Tablet.Builder(tally.device(), times, count)
              .addField(values.measurement(), kept)
              .build());
      waitingBytes += 2L * Long.BYTES * page.size() + tally.device().length() + 128;
    }
  }

  private void flush() {
    if (!waiting.isEmpty()) {
      receipt.write(() -> store.write(waiting), stored);
      waiting.clear();
      waitingBytes = 0;
    }
  }
}
