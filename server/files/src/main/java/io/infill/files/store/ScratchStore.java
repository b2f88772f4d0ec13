package io.infill.files.store;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import io.infill.files.report.ExitHook;
import io.infill.sql.SqlExecutor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.stream.Stream;

/** A database in a temporary folder, which goes away on closing and on Ctrl-C. */
public final class ScratchStore extends SessionStore implements AutoCloseable {
  private final Path folder;
  private final ExitHook hook;

  private ScratchStore(Path folder, Database database, ZoneId zone) {
    super(new SqlExecutor(database).newSession().setZone(zone));
    this.folder = folder;
    hook = new ExitHook(this::remove);
  }

  /** Makes an empty database. */
  public static ScratchStore open(TimePrecision precision, ZoneId zone) throws IOException {
    Path folder = Files.createTempDirectory("infill-fill");
    Settings settings =
        Settings.defaults().with("precision", precision.symbol()).with("compaction", "off");
    return new ScratchStore(folder, Database.open(folder, settings), zone);
  }

  private synchronized void remove() {
    session().database().close();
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
