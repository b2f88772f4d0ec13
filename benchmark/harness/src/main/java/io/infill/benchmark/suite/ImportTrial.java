package io.infill.benchmark.suite;

import io.infill.benchmark.data.Logbook;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.store.Importer;
import io.infill.benchmark.store.Site;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntSupplier;

/** Times one import of a CSV file, and then compares every value. */
record ImportTrial(Job job) {
  void run() throws Exception {
    Logbook book = Logbook.of(job.state() == State.ONE_COLUMN ? 1 : 10, job.effort().scale());
    Path csv = job.scratch().resolve("logbook.csv");
    book.write(csv);
    Importer importer =
        Drivers.of(job.system(), "Import", Importer.class)
            .getConstructor(Job.class)
            .newInstance(job);
    Path folder = Files.createDirectory(job.scratch().resolve("store"));
    double seconds = Stopwatch.seconds(() -> importer.load(csv, folder));
    for (int column = 0; column < book.columns(); column++) {
      verify(book, column, importer, folder);
    }
    new Recorder(job).add(Metric.READ_CSV, 1e-6 * book.rows() * book.columns() / seconds);
  }

  private static void verify(Logbook book, int column, Importer importer, Path folder)
      throws Exception {
    IntSupplier hundredths = book.hundredths(column);
    int[] rows = {0};
    importer.read(
        folder,
        Site.sensorName(column),
        (time, value) -> {
          double right = time == book.time(rows[0]++) ? hundredths.getAsInt() / 100.0 : Double.NaN;
          Answers.same(right, value, column, time);
        });
    if (rows[0] != book.rows()) {
      throw new IllegalStateException(
          "Wrong answer: " + rows[0] + " rows instead of " + book.rows());
    }
  }
}
