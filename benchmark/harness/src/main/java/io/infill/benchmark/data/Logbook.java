package io.infill.benchmark.data;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** A CSV file with a row each second: its time in UTC, and random walks with two decimals. */
public record Logbook(int rows, int columns) {
  private static final int VALUES = 20_000_000;
  private static final int SECONDS_PER_DAY = 86_400;

  /** Returns one of 20 million values times a factor. */
  public static Logbook of(int columns, double factor) {
    return new Logbook((int) (VALUES * factor / columns), columns);
  }

  public long time(int row) {
    return Plant.START + row * 1_000L;
  }

  /** Returns the values of a column from the first row on, in hundredths. */
  public IntSupplier hundredths(int column) {
    SplittableRandom random = new SplittableRandom(column);
    int[] level = {2_000};
    return () -> level[0] += random.nextInt(-5, 6);
  }

  public void write(Path file) throws IOException {
    IntSupplier[] walks =
        IntStream.range(0, columns).mapToObj(this::hundredths).toArray(IntSupplier[]::new);
    StringBuilder text = new StringBuilder("time");
    IntStream.range(0, columns).forEach(column -> text.append(",s").append(column));
    try (Writer out = Files.newBufferedWriter(file, US_ASCII)) {
      for (int first = 0; first < rows; first += SECONDS_PER_DAY) {
        String day = "\n" + LocalDate.ofEpochDay(time(first) / 1_000 / SECONDS_PER_DAY) + " ";
        for (int second = 0; second < Math.min(SECONDS_PER_DAY, rows - first); second++) {
          twoDigits(text.append(day), second / 3600).append(':');
          twoDigits(twoDigits(text, second / 60 % 60).append(':'), second % 60);
          for (IntSupplier walk : walks) {
            decimal(text.append(','), walk.getAsInt());
          }
        }
        out.append(text);
        text.setLength(0);
      }
      out.append('\n');
    }
  }

  /** Appends hundredths as a decimal number, many times as fast as a double is printed. */
  public static void decimal(StringBuilder text, int hundredths) {
    int size = Math.abs(hundredths);
    twoDigits(text.append(hundredths < 0 ? "-" : "").append(size / 100).append('.'), size % 100);
  }

  private static StringBuilder twoDigits(StringBuilder text, int number) {
    return text.append((char) ('0' + number / 10)).append((char) ('0' + number % 10));
  }
}
