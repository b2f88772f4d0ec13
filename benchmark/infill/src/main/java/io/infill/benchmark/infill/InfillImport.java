package io.infill.benchmark.infill;

import io.infill.benchmark.plan.Job;
import io.infill.benchmark.store.Importer;
import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.fill.Batch;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The command {@code infill import} in a 256 MB heap, with the start of its JVM. */
public final class InfillImport implements Importer {
  private static final String DEVICE = "root.log.book";

  private final Path launcher;

  public InfillImport(Job job) {
    launcher = job.home().resolveSibling("bin").resolve("infill");
  }

  @Override
  public void load(Path csv, Path folder) throws IOException, InterruptedException {
    run("import", "--data", folder.toString(), "--device", DEVICE, "--zone", "UTC", csv.toString());
  }

  @Override
  public void read(Path folder, String column, PointSink sink) {
    try (Database database = Database.open(folder, Settings.defaults().with("read_only", "on"));
        Rows rows =
            new FillQueryExecutor(database)
                .run(Query.select(database.series(DEVICE + "." + column)))) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          sink.accept(batch.time(row), batch.column(0).getDouble(row));
        }
      }
    }
  }

  private void run(String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder process = new ProcessBuilder(command).inheritIO();
    process.environment().put("INFILL_JAVA_OPTS", "-Xmx256m");
    if (process.start().waitFor() != 0) {
      throw new IOException(command + " failed");
    }
  }
}
