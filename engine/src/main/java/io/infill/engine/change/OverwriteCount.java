package io.infill.engine.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** Counts the points of a batch for whose series and time it has a later one. */
final class OverwriteCount {
  private OverwriteCount() {}

  static long count(
      List<PendingBatch.Step> steps, Predicate<String> devices, Predicate<String> measurements) {
    Map<String, List<DeviceWrite>> bySpelling = new HashMap<>();
    for (PendingBatch.Step step : steps) {
      if (step instanceof DeviceWrite write && write.size() > 0 && devices.test(write.device())) {
        bySpelling.computeIfAbsent(write.device(), path -> new ArrayList<>(1)).add(write);
      }
    }
    Map<String, List<DeviceWrite>> byDevice = new HashMap<>();
    bySpelling.forEach(
        (path, writes) ->
            byDevice
                .computeIfAbsent(SchemaFormat.spelled(path), key -> new ArrayList<>(1))
                .addAll(writes));
    return byDevice.values().stream().mapToLong(writes -> ofDevice(writes, measurements)).sum();
  }

  private static long ofDevice(List<DeviceWrite> writes, Predicate<String> measurements) {
    Map<String, LongStream.Builder> times = new HashMap<>();
    for (DeviceWrite write : writes) {
      for (int i = 0; i < write.size(); i++) {
        if (measurements.test(write.measurement(i))) {
          write.forEachTime(
              i, times.computeIfAbsent(write.measurement(i), name -> LongStream.builder()));
        }
      }
    }
    long repeats = 0;
    for (LongStream.Builder series : times.values()) {
      long[] sorted = series.build().toArray();
      Arrays.sort(sorted);
      for (int i = 1; i < sorted.length; i++) {
        repeats += sorted[i] == sorted[i - 1] ? 1 : 0;
      }
    }
    return repeats;
  }
}
