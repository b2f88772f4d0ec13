package io.infill.engine.core;

import io.infill.engine.InfillException;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.path.Companion;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.read.Published;
import io.infill.engine.read.SeriesScan;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.DeviceSchema;
import io.infill.engine.schema.SensorSchema;
import io.infill.engine.schema.SeriesHandle;
import io.infill.tsfile.value.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Forgets the devices of tables that have no point left. Their attributes lie apart, and stay.
 *
 * <p>It looks for them on a snapshot, and looks at each again while no other write can run, so one
 * that has got a row meanwhile stays. Dropping its series is then an ordinary batch in the log. A
 * device remembers the latest point that was seen, and is not read again until that one is gone.
 */
final class Sweeper {
  /** Writers wait while so many devices are looked at again. */
  private static final int DEVICES_PER_BATCH = 256;

  /**
   * Files hold back only so many deletions, which thereby bounds the tombstones of dropped series.
   */
  private static final int DEVICES_PER_DELETION = 8;

  private static final String ATTRIBUTES = ReservedNames.ATTRIBUTES + '.';

  private final String folder;
  private final Published published;
  private final Writer writer;
  private final BooleanSupplier stopping;

  Sweeper(String folder, Published published, Writer writer, BooleanSupplier stopping) {
    this.folder = folder;
    this.published = published;
    this.writer = writer;
    this.stopping = stopping;
  }

  /**
   * Looks at all devices. Points that have expired do not count.
   *
   * @param afresh whether to read even those that remember a point
   */
  void sweepAll(boolean afresh) {
    List<String> devices = new ArrayList<>();
    Catalog catalog = published.state().catalog();
    long now = published.now();
    catalog.forEachDevice(
        ReservedNames.ROOT,
        device -> {
          if (!device.name().storageGroup().startsWith(ATTRIBUTES)
              && !Companion.holds(device.name().path())
              && (afresh || !device.name().wasSeenFrom(catalog.liveFrom(device.name(), now)))) {
            devices.add(device.name().path());
          }
        });
    sweep(devices, now);
  }

  /** Looks at the devices of a deletion. Expired points count, since lifting the TTL shows them. */
  void sweepAfterDeletion(List<String> devices) {
    Catalog catalog = published.state().catalog();
    List<String> doubtful = new ArrayList<>();
    for (String path : devices) {
      DeviceSchema device = catalog.device(path);
      if (device != null && !device.name().wasSeenFrom(Long.MIN_VALUE)) {
        doubtful.add(path);
      }
    }
    sweep(doubtful, Long.MIN_VALUE);
  }

  /**
   * No answer depends on this, and the next sweep finds what is left; so a failure is only logged.
   */
  private void sweep(List<String> devices, long now) {
    try {
      for (int at = 0; at < devices.size() && !stopping.getAsBoolean(); at += DEVICES_PER_BATCH) {
        List<String> some = devices.subList(at, Math.min(devices.size(), at + DEVICES_PER_BATCH));
        List<String> empty =
            emptyAmong(some, now).stream().map(all -> all.get(0).device()).toList();
        if (!empty.isEmpty()) {
          writer.writeAlone(() -> dropping(emptyAmong(empty, now)));
        }
      }
    } catch (InfillException e) {
      if (!stopping.getAsBoolean()) {
        DiskFailures.warn("Will try again later to forget the empty devices of", folder, e);
      }
    }
  }

  private static PendingBatch dropping(List<List<SeriesHandle>> devices) {
    PendingBatch batch = PendingBatch.privileged();
    for (int at = 0; at < devices.size(); at += DEVICES_PER_DELETION) {
      batch.dropEmpty(
          devices.subList(at, Math.min(devices.size(), at + DEVICES_PER_DELETION)).stream()
              .flatMap(List::stream)
              .toList());
    }
    return batch;
  }

  /** Returns the series of each device that has no point in the newest state, as of a time. */
  private List<List<SeriesHandle>> emptyAmong(List<String> devices, long now) {
    List<List<SeriesHandle>> empty = new ArrayList<>();
    try (PinnedSnapshot newest = published.pin();
        PinnedSnapshot snapshot = newest.retainAt(now)) {
      Catalog catalog = snapshot.state().catalog();
      Probe probe = new Probe(snapshot);
      for (String path : devices) {
        DeviceSchema device = catalog.device(path);
        SensorSchema row = device == null ? null : device.shape().find(ReservedNames.ROW);
        if (device != null && row != null && !probe.mayHavePoints(catalog.seriesOf(device, row))) {
          // Format 1 kept attributes among the fields, and a repair may lose a row's mark alone.
          List<SeriesHandle> all =
              device.shape().sensors().stream()
                  .map(each -> catalog.seriesOf(device, each))
                  .toList();
          if (all.stream().noneMatch(probe::mayHavePoints)) {
            empty.add(all);
          }
        }
      }
    }
    return empty;
  }

  /** Seeks the latest point of one series after another. */
  private static final class Probe {
    private final PinnedSnapshot snapshot;
    private @Nullable SeriesScan last;

    Probe(PinnedSnapshot snapshot) {
      this.snapshot = snapshot;
    }

    boolean mayHavePoints(SeriesHandle series) {
      SeriesScan scan =
          last == null
              ? new SeriesScan(snapshot, series, true, null)
              : last.turnTo(snapshot, series, true);
      last = scan;
      try {
        scan.seek(Long.MIN_VALUE, Long.MAX_VALUE);
        if (!scan.next()) {
          return false;
        }
        Statistics unread = scan.summary();
        series
            .deviceName()
            .noteSeen(unread != null ? unread.lastTime() : scan.points().times[scan.start()]);
      } catch (InfillException e) {
        // Queries report the damage, which must not keep the other devices waiting.
        if (e.kind() != InfillException.Kind.CORRUPT) {
          throw e;
        }
        last = null;
      }
      return true;
    }
  }
}
