package io.infill.engine.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;

/** A file's bytes, with every version of them that a power cut could leave parts of. */
final class SimulatedFile {
  private static final int[] BLOCK_SIZES = {8, 64, 512, 4096};

  /** Never changed in place, so that copies of a disk can share it. */
  private byte[] bytes;

  /** What was last synced, then what the file held before each truncation since. */
  private final List<byte[]> earlier = new ArrayList<>();

  /** As on Linux, a later sync reports success for the bytes that a failed one dropped. */
  private boolean syncFailed;

  /** How often it is open. */
  int handles;

  SimulatedFile(byte[] synced) {
    bytes = synced;
    earlier.add(synced);
  }

  byte[] bytes() {
    return bytes;
  }

  boolean isSynced() {
    return earlier.size() == 1 && Arrays.equals(earlier.get(0), bytes);
  }

  void append(byte[] source, int offset, int length) {
    byte[] longer = Arrays.copyOf(bytes, bytes.length + length);
    System.arraycopy(source, offset, longer, bytes.length, length);
    bytes = longer;
  }

  void truncate(int length) {
    earlier.add(bytes);
    bytes = Arrays.copyOf(bytes, length);
  }

  /** Makes durable what the file held when a sync began. */
  void sync(byte[] atStart) {
    if (!syncFailed) {
      earlier.clear();
      earlier.add(atStart);
    }
  }

  void failSync() {
    syncFailed = true;
  }

  SimulatedFile copy() {
    SimulatedFile copy = new SimulatedFile(bytes);
    copy.earlier.clear();
    copy.earlier.addAll(earlier);
    copy.syncFailed = syncFailed;
    return copy;
  }

  /** Takes the length and each block from any version; where that has no bytes, they are zero. */
  SimulatedFile afterPowerCut(Random random) {
    List<byte[]> versions = new ArrayList<>(earlier);
    versions.add(bytes);
    IntSummaryStatistics lengths = versions.stream().mapToInt(v -> v.length).summaryStatistics();
    int length =
        random.nextBoolean()
            ? versions.get(random.nextInt(versions.size())).length
            : random.nextInt(lengths.getMin(), lengths.getMax() + 1);
    int block = BLOCK_SIZES[random.nextInt(BLOCK_SIZES.length)];
    double keptShare = random.nextInt(3) == 0 ? 1 : random.nextDouble();
    byte[] left = new byte[length];
    for (int at = 0; at < length; at += block) {
      byte[] version =
          random.nextDouble() < keptShare ? bytes : earlier.get(random.nextInt(earlier.size()));
      int end = Math.min(at + block, Math.min(length, version.length));
      if (end > at) {
        System.arraycopy(version, at, left, at, end - at);
      }
    }
    return new SimulatedFile(left);
  }
}
