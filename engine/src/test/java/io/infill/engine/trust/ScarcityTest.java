package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.condition.OS.WINDOWS;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.Stored;
import io.infill.engine.WriteBatch;
import io.infill.engine.core.Engine;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.SyncNotBegun;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real process whose own program takes all the heap, or all the file handles, for a while. */
@DisabledOnOs(WINDOWS)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ScarcityTest {
  private static final String PATH = "root.a.b.s";

  /** Longer than the period of each timer. */
  private static final long SPELL_MILLIS = 1200;

  @ParameterizedTest
  @ValueSource(strings = {"heap", "handles"})
  void theDatabaseGoesOnAfterwards(String scarce, @TempDir Path folder) throws Exception {
    Process process =
        new ProcessBuilder(
                "sh",
                "-c",
                "ulimit -n 200 && exec \"$@\"",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Host.class.getName(),
                scarce,
                folder.toString())
            .redirectErrorStream(true)
            .start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
    } finally {
      process.destroyForcibly();
    }
  }

  /** The program around the database. */
  static final class Host {
    private static Object[] hoard = {};

    @SuppressWarnings("unused") // Stands for the memory that a call of the disk takes.
    private static byte[] needed = {};

    private Host() {}

    public static void main(String[] arguments) throws Exception {
      if (arguments[0].equals("heap")) {
        withoutHeap();
      } else {
        withoutHandles(Path.of(arguments[1]));
      }
    }

    /** On the simulated disk, which knows what is synced. A sync waits for the heap to fill. */
    private static void withoutHeap() throws InterruptedException {
      SimulatedDisk disk = new SimulatedDisk();
      try (Database database = Engine.open(disk.directory(Session.FOLDER), Settings.defaults())) {
        Semaphore heapIsFull = new Semaphore(0);
        database.write(PATH, 1, 1);
        database.flush();
        disk.setHook(
            (call, file) -> {
              heapIsFull.acquireUninterruptibly();
              heapIsFull.release();
              needed = new byte[1 << 16];
            });
        heapIsFull.release();
        database.write(PATH, 2, 1);
        heapIsFull.acquireUninterruptibly();
        Thread.sleep(SPELL_MILLIS / 2);
        needed = null;
        for (int size = 1 << 16; size > 0; size /= 16) {
          hoard(size);
        }
        heapIsFull.release();
        Thread.sleep(SPELL_MILLIS);
        hoard = null;
        database.write(PATH, 3, 1);
        Waiting.until("the log is synced unasked", disk::isSynced);
        database.write(WriteBatch.create().setTtl("root.a", 1));
        Waiting.until("files expire", () -> database.stats().fileBytes() == 0);
      }
    }

    private static void hoard(int size) {
      try {
        while (true) {
          Object[] more = new Object[size];
          more[0] = hoard;
          hoard = more;
        }
      } catch (OutOfMemoryError expected) {
        // Nothing of this size fits any more.
      }
    }

    private static void withoutHandles(Path folder) throws Exception {
      try (Database database = Database.open(folder)) {
        // Classes in folders cannot be loaded without a handle, as those in a jar can.
        for (Class<?> needed : List.of(SyncNotBegun.class, InfillException.class, Kind.class)) {
          Class.forName(needed.getName());
        }
        database.write(PATH, 1, 1);
        Thread.sleep(SPELL_MILLIS / 2);
        database.flush();
        // The first sync of a new log also syncs the folder.
        database.write(PATH, 2, 1);
        List<InputStream> held = new ArrayList<>();
        try {
          while (true) {
            held.add(new FileInputStream(folder.resolve(FileNames.MANIFEST).toFile()));
          }
        } catch (IOException expected) {
          Thread.sleep(SPELL_MILLIS);
        }
        for (InputStream in : held) {
          in.close();
        }
        database.write(PATH, 3, 1);
        database.compact();
        assertThat(Stored.points(database, PATH)).hasSize(3);
      }
    }
  }
}
