package io.infill.engine.trust;

import io.infill.engine.Database;
import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A second process that opens a folder, and there writes ledgers until it is killed. */
final class Child implements AutoCloseable {
  static final int WRITERS = 3;

  private final Process process;
  private final BufferedReader lines;

  Child(Path folder, Durability mode) throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    ProcessBuilder builder =
        new ProcessBuilder(
                java.toString(),
                "-Xmx128m",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName(),
                folder.toString(),
                mode.name())
            .redirectErrorStream(true);
    // The JVM would announce these among the lines that the test reads.
    builder.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPTIONS"));
    process = builder.start();
    lines = process.inputReader(StandardCharsets.UTF_8);
  }

  /** Returns "writer number" for an acknowledged batch, a refusal, or null at the end. */
  @Nullable String readLine() throws IOException {
    return lines.readLine();
  }

  /** Sends SIGKILL and returns the exit status. What the child printed can still be read. */
  int kill() {
    process.toHandle().destroyForcibly();
    return process.onExit().join().exitValue();
  }

  @Override
  public void close() throws IOException {
    kill();
    lines.close();
  }

  public static void main(String[] args) throws IOException {
    Settings settings = ConcurrencyTest.busy(Durability.valueOf(args[1]));
    Database database;
    try {
      database = Database.open(Path.of(args[0]), settings);
    } catch (InfillException e) {
      System.out.println(e.kind() + " " + e.getMessage());
      return;
    }
    for (int i = 0; i < WRITERS; i++) {
      Ledger ledger = new Ledger(i);
      new Thread(() -> write(database, ledger)).start();
    }
    // The pipe closes if the parent dies first.
    System.in.readAllBytes();
    Runtime.getRuntime().halt(1);
  }

  private static void write(Database database, Ledger ledger) {
    for (long number = ledger.verify(database) + 1; ; number++) {
      ledger.write(database, number);
      System.out.println(ledger.writer() + " " + number);
    }
  }
}
