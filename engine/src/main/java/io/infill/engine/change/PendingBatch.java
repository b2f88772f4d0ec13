package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.WriteBatch;
import io.infill.engine.value.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Records what a caller asks for. It is checked against the schema only when it is written. */
public final class PendingBatch implements WriteBatch {
  /** One thing that a batch asks for. */
  interface Step {
    void resolve(Resolver resolver);
  }

  /** So many rows wait for memory together, and what they fetch still fits the nearest cache. */
  private static final int LOOKAHEAD = 32;

  /** What a row, a device's columns or another step takes besides its values. */
  private static final int STEP_BYTES = 128;

  private final List<Step> steps = new ArrayList<>();
  private @Nullable RowWrite lastRow;
  private long bytes;
  private long entryBytes;
  private boolean privileged;
  private boolean deletes;
  private boolean adds;
  private boolean cleanup;
  private boolean moves;

  /** Returns an empty batch that may name the paths that are set aside for tables. */
  public static PendingBatch privileged() {
    PendingBatch batch = new PendingBatch();
    batch.privileged = true;
    return batch;
  }

  /**
   * Returns a privileged batch that moves points between series and their companions. It starts by
   * deleting some ranges from each of some series alone; the map may grow until it is written. What
   * it moves was live when it was read, so no time to live refuses it.
   */
  public static PendingBatch moving(Map<Series, long[]> cuts) {
    PendingBatch batch = privileged();
    batch.moves = true;
    batch.add(resolver -> cuts.forEach(resolver::cut));
    return batch;
  }

  boolean movesPoints() {
    return moves;
  }

  boolean isPrivileged() {
    return privileged;
  }

  /** Returns a batch that deletes what has expired by the time it is written. */
  public static PendingBatch ofExpiry() {
    PendingBatch batch = new PendingBatch();
    batch.addDeletion(Resolver::deleteExpired);
    return batch;
  }

  /** Returns whether it deletes and adds no point or series, and so is let onto a full disk. */
  public boolean freesSpace() {
    return cleanup || (deletes && !adds);
  }

  /**
   * Says that it is there to remove something, whatever it has to move for that, or finds to do.
   */
  public void markAsCleanup() {
    cleanup = true;
  }

  boolean isCleanup() {
    return cleanup;
  }

  /**
   * Drops series that have no points. That frees next to no disk, so it waits for room like any
   * write.
   */
  public void dropEmpty(List<? extends Series> series) {
    add(resolver -> resolver.dropSeries(series));
  }

  /**
   * Deletes from all series that some devices have when it is written, but for those of some names.
   */
  public void deleteRows(List<String> devices, Set<String> spared, long[] ranges) {
    count(8L * ranges.length);
    addDeletion(resolver -> resolver.deleteRows(devices, spared, ranges));
  }

  @Override
  public long overwritten() {
    return overwritten(device -> true, measurement -> true);
  }

  /** Does the same for some devices and measurements. */
  public long overwritten(Predicate<String> devices, Predicate<String> measurements) {
    return OverwriteCount.count(steps, devices, measurements);
  }

  private WriteBatch addDeletion(Step step) {
    deletes = true;
    return add(step);
  }

  void resolve(Resolver resolver) {
    for (int from = 0; from < steps.size(); from += LOOKAHEAD) {
      List<Step> next = steps.subList(from, Math.min(steps.size(), from + LOOKAHEAD));
      if (next.size() > 1) {
        resolver.lookAhead(next);
      }
      for (Step step : next) {
        step.resolve(resolver);
      }
    }
  }

  /** Returns about how many bytes of times, values and names it holds. */
  public long bytes() {
    return bytes;
  }

  /** Returns about how much of the heap it takes. */
  public long heapBytes() {
    return bytes + (long) STEP_BYTES * steps.size();
  }

  /** Returns an empty batch with the same rights. */
  public PendingBatch emptyTwin() {
    PendingBatch twin = new PendingBatch();
    twin.privileged = privileged;
    twin.cleanup = cleanup;
    twin.moves = moves;
    return twin;
  }

  /** Empties it. Its points are dropped, and the rest is appended to another batch. */
  public void moveAllButPointsTo(PendingBatch other) {
    steps.stream().filter(step -> !(step instanceof DeviceWrite)).forEach(other::add);
    other.bytes += entryBytes;
    steps.clear();
    lastRow = null;
    bytes = 0;
    entryBytes = 0;
  }

  void count(long more) {
    requireFit(bytes + more);
    bytes += more;
  }

  static void requireFit(long bytes) {
    if (bytes > MAX_BYTES) {
      throw new InfillException(
          Kind.LIMIT, "A batch may hold at most " + MAX_BYTES + " bytes; split it");
    }
  }

  private WriteBatch add(Step step) {
    steps.add(step);
    return this;
  }

  @Override
  public Row row(String device, long time) {
    count(Long.BYTES);
    adds = true;
    RowWrite row = new RowWrite(this, device, time, lastRow);
    steps.add(row);
    lastRow = row;
    return row;
  }

  /** Takes over a whole row, unchecked. */
  public void row(
      String device,
      long time,
      String[] measurements,
      DataType[] types,
      long[] bits,
      byte @Nullable [][] texts) {
    long size = Long.BYTES * (1L + bits.length);
    for (int i = 0; texts != null && i < texts.length; i++) {
      size += types[i].isBytes() ? texts[i].length : 0;
    }
    count(size);
    adds = true;
    steps.add(new RowWrite(this, device, time, measurements, types, bits, texts));
  }

  @Override
  public Columns columns(String device, long[] times, int rows) {
    if (rows < 0 || rows > times.length) {
      throw new InfillException(
          Kind.INVALID, "%s rows of %s have %s times".formatted(rows, device, times.length));
    }
    count(8L * rows);
    adds = true;
    ColumnsWrite write = new ColumnsWrite(this, device, Arrays.copyOf(times, rows));
    steps.add(write);
    return write;
  }

  @Override
  public WriteBatch createSeries(String path, DataType type, Map<String, String> properties) {
    SeriesPath parsed = SeriesPath.parse(path);
    Map<String, String> copy = copyOf(properties);
    count(path.length());
    adds = true;
    return add(
        resolver -> resolver.alterSeries(resolver.createSeries(parsed, type), copy, List.of()));
  }

  @Override
  public WriteBatch alterSeries(Series series, Map<String, String> set, Collection<String> remove) {
    Map<String, String> toSet = copyOf(set);
    List<String> toRemove = List.copyOf(remove);
    return add(resolver -> resolver.alterSeries(resolver.allowed(series), toSet, toRemove));
  }

  private Map<String, String> copyOf(Map<String, String> properties) {
    properties.forEach(this::countEntry);
    return Map.copyOf(properties);
  }

  private void countEntry(String key, String value) {
    long more = Utf8.encode(key, "A key").length + (long) Utf8.encode(value, key).length;
    count(more);
    entryBytes += more;
  }

  @Override
  public WriteBatch dropSeries(Series series) {
    return addDeletion(resolver -> resolver.dropSeries(List.of(resolver.allowed(series))));
  }

  @Override
  public WriteBatch delete(Collection<Series> series, long from, long to) {
    if (from > to) {
      throw new InfillException(
          Kind.INVALID, "The range to delete is reversed: %s is after %s".formatted(from, to));
    }
    List<Series> copy = List.copyOf(series);
    count(8L * copy.size());
    return addDeletion(
        resolver -> {
          copy.forEach(resolver::allowed);
          resolver.delete(copy, from, to);
        });
  }

  @Override
  public WriteBatch createStorageGroup(String path) {
    SeriesPath parsed = SeriesPath.parse(path);
    return add(resolver -> resolver.createGroup(parsed));
  }

  @Override
  public WriteBatch dropStorageGroup(String path) {
    SeriesPath parsed = SeriesPath.parse(path);
    return addDeletion(resolver -> resolver.dropGroup(parsed));
  }

  @Override
  public WriteBatch setTtl(String storageGroup, long ttl) {
    if (ttl <= 0) {
      throw new InfillException(Kind.INVALID, "A TTL must be positive, but is " + ttl);
    }
    SeriesPath parsed = SeriesPath.parse(storageGroup);
    return addDeletion(resolver -> resolver.setTtl(parsed, OptionalLong.of(ttl)));
  }

  @Override
  public WriteBatch unsetTtl(String storageGroup) {
    SeriesPath parsed = SeriesPath.parse(storageGroup);
    return add(resolver -> resolver.setTtl(parsed, OptionalLong.empty()));
  }

  @Override
  public WriteBatch putMetadata(String key, String value) {
    countEntry(key, value);
    return add(resolver -> resolver.putMetadata(key, value));
  }

  @Override
  public WriteBatch removeMetadata(String key) {
    return add(resolver -> resolver.putMetadata(key, null));
  }

  @Override
  public WriteBatch expectMetadata(String key, @Nullable String value) {
    return add(resolver -> resolver.expectMetadata(key, value));
  }
}
