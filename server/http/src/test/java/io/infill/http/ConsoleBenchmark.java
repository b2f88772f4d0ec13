package io.infill.http;

import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Prints how long the console's views take to appear on large data, from loading the page until it
 * shows the right figure. No build runs it; docs/console.md has the command.
 */
class ConsoleBenchmark {
  private static final long START = Instant.parse("2023-01-01T00:00:00Z").toEpochMilli();
  private static final int DEVICES = 10_000;
  private static final int SENSORS = 10;
  private static final int ROWS = 240;
  private static final int POINTS = 100_000_000;
  private static final int RUNS = 5;

  @Test
  void measure(@TempDir Path folder) {
    try (Browser browser = new Browser(folder)) {
      Path data =
          Path.of(System.getProperty("infill.console.data", folder.resolve("db").toString()));
      if (!Files.exists(data)) {
        try (Database database = Database.open(data)) {
          writeFleet(database);
          writeLongSeries(database);
          database.compact();
        }
      }
      try (Served server = new Served(data)) {
        String page = "http://127.0.0.1:" + server.http.address().getPort() + "/#/";
        String series = "series?device=root.long.d&sensor=v";
        // This takes the browser's own start out of the first figure.
        time(browser, page, "import", ".drop", "Drop a file");
        time(browser, page, "gaps?fleet=root.fleet", ".map", "All 10,000 devices");
        time(browser, page, "gaps?fleet=root.fleet&sensor=all", ".map", "All 10,000 devices");
        time(browser, page, "series", ".choices", "There are more");
        time(browser, page, "gaps?fleet=root.long", ".stats", "of 1");
        time(browser, page, series, ".view[aria-busy=false] .heading", "100,000,000 points");
        time(
            browser,
            page,
            series + "&from=2024-01-01T00:00:00Z&to=2024-01-08T00:00:00Z",
            ".view[aria-busy=false] .heading",
            "points in 7 d");
        time(browser, page, series, ".scores", "Linear");
      }
    }
  }

  private static void time(
      Browser browser, String page, String view, String selector, String text) {
    double[] seconds = new double[1 + RUNS];
    for (int run = 0; run < seconds.length; run++) {
      browser.driver.get("about:blank");
      browser.driver.get(page + view);
      Object millis =
          browser.driver.executeAsyncScript(
              """
              const [selector, text, done] = arguments;
              const look = () => document.querySelector(selector)?.textContent.includes(text)
                ? requestAnimationFrame(() => done(performance.now())) : setTimeout(look, 10);
              look();
              """,
              selector,
              text);
      seconds[run] = ((Number) millis).doubleValue() / 1000;
    }
    Arrays.sort(seconds, 1, seconds.length);
    System.out.printf(
        "first %.2f s, then %.2f s: %s in %s%n", seconds[0], seconds[1 + RUNS / 2], text, view);
  }

  /** A row a minute with jitter; 2% of rows are lost, and one device in twenty has an outage. */
  private static void writeFleet(Database database) {
    Random random = new Random(1);
    for (int row = 0; row < ROWS; row++) {
      WriteBatch batch = WriteBatch.create();
      for (int device = 0; device < DEVICES; device++) {
        boolean isOut = device % 20 == 0 && Math.abs(row - device / 20 % ROWS) < 15;
        if (!isOut && random.nextDouble() >= 0.02) {
          WriteBatch.Row values =
              batch.row("root.fleet.d" + device, START + row * 60_000L + random.nextInt(2_000));
          for (int sensor = 0; sensor < SENSORS; sensor++) {
            values.add("s" + sensor, reading(row * 60L + device * 1_000L, random));
          }
        }
      }
      database.write(batch);
    }
  }

  /** A point a second; one in a thousand is lost, and every twelve days or so about a day is. */
  private static void writeLongSeries(Database database) {
    Random random = new Random(2);
    long second = 0;
    for (int written = 0; written < POINTS; written += 100_000) {
      long[] times = new long[100_000];
      double[] values = new double[times.length];
      for (int i = 0; i < times.length; i++) {
        second +=
            random.nextInt(1_000_000) == 0
                ? random.nextInt(200_000) + 2
                : random.nextInt(1_000) == 0 ? 2 : 1;
        times[i] = START + second * 1_000;
        values[i] = reading(second, random);
      }
      WriteBatch batch = WriteBatch.create();
      batch.columns("root.long.d", times).add("v", values);
      database.write(batch);
    }
  }

  private static double reading(long second, Random random) {
    return Math.rint(
            200 + 50 * Math.sin((double) second * Math.PI / 43_200) + 4 * random.nextDouble())
        / 10;
  }
}
