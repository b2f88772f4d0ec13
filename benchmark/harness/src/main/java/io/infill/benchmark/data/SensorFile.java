package io.infill.benchmark.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A CSV file of one sensor: a header, then lines such as {@code 2015-09-01 11:25:00,58}. */
public final class SensorFile {
  private SensorFile() {}

  /** Returns the CSV files of a folder, by name. */
  public static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".csv")).sorted().toList();
    }
  }

  /** Returns the points in time order, as one round. The last value for a time wins. */
  public static Dataset read(Path file) throws IOException {
    TreeMap<Long, Double> points = new TreeMap<>();
    List<String> lines = Files.readAllLines(file);
    for (int i = 1; i < lines.size(); i++) {
      if (!lines.get(i).isBlank()) {
        try {
          parse(lines.get(i), points);
        } catch (DateTimeParseException | IllegalArgumentException e) {
          throw new IOException(file + ", line " + (i + 1) + ": " + e.getMessage(), e);
        }
      }
    }
    if (points.isEmpty()) {
      throw new IOException(file + " has no rows");
    }
    long[] times = points.keySet().stream().mapToLong(Long::longValue).toArray();
    double[] values = points.values().stream().mapToDouble(Double::doubleValue).toArray();
    int[][] oneRound = {IntStream.range(0, times.length).toArray()};
    return new Dataset(
        List.of(new Rows(0, times, new double[][] {values})),
        List.<int[][]>of(oneRound),
        times[0],
        times[times.length - 1] + 1);
  }

  private static void parse(String line, Map<Long, Double> points) {
    String[] fields = line.split(",", -1);
    if (fields.length != 2) {
      throw new IllegalArgumentException("expected a time and a number");
    }
    LocalDateTime time = LocalDateTime.parse(fields[0].strip().replace(' ', 'T'));
    points.put(time.toInstant(ZoneOffset.UTC).toEpochMilli(), Double.parseDouble(fields[1]));
  }
}
