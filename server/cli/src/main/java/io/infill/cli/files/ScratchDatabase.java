package io.infill.cli.files;

import io.infill.cli.files.load.ExitHook;
import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A database in a temporary folder, which goes away on closing and on Ctrl-C. */
final class ScratchDatabase implements AutoCloseable {
  private final Path folder;
  private final Database database;
  private final ExitHook hook;

  ScratchDatabase(TimePrecision precision) throws IOException {
    folder = Files.createTempDirectory("infill-fill");
    Settings settings =
        Settings.defaults().with("precision", precision.symbol()).with("compaction", "off");
    database = Database.open(folder, settings);
    hook = new ExitHook(this::remove);
  }

  Database database() {
    return database;
  }

  private synchronized void remove() {
    database.close();
    try (Stream<Path> all = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    hook.close();
    remove();
  }
}
