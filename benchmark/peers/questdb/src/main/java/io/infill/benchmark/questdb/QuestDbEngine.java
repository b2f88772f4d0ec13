package io.infill.benchmark.questdb;

import io.questdb.DefaultTelemetryConfiguration;
import io.questdb.ServerMain;
import io.questdb.TelemetryConfiguration;
import io.questdb.cairo.CairoEngine;
import io.questdb.cairo.DefaultCairoConfiguration;
import io.questdb.cairo.sql.RecordCursorFactory;
import io.questdb.cairo.wal.ApplyWal2TableJob;
import io.questdb.cairo.wal.CheckWalTransactionsJob;
import io.questdb.griffin.engine.QueryProgress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What the plant and the fleet share of embedded QuestDB. */
final class QuestDbEngine {
  /** QuestDB counts in microseconds. */
  static final long MICROS = 1_000;

  private QuestDbEngine() {}

  static CairoEngine open(Path folder) {
    CairoEngine engine = new CairoEngine(new Configuration(folder));
    engine.load();
    return engine;
  }

  /** Starts a server with its default settings, but with only its HTTP port, and on loopback. */
  static ServerMain serve(Path folder) throws IOException {
    Files.write(
        Files.createDirectories(folder.resolve("conf")).resolve("server.conf"),
        List.of(
            "http.net.bind.to=127.0.0.1:0",
            "http.min.enabled=false",
            "pg.enabled=false",
            "line.tcp.enabled=false",
            "line.udp.enabled=false",
            "telemetry.enabled=false"));
    ServerMain server = new ServerMain("-d", folder.toString());
    server.start();
    return server;
  }

  /** Applying the whole log at once lets QuestDB sort late rows in with the fewest rewrites. */
  static void applyLog(CairoEngine engine) {
    try (ApplyWal2TableJob apply = new ApplyWal2TableJob(engine, 0)) {
      apply.drain(0);
      new CheckWalTransactionsJob(engine).runSerially();
      apply.drain(0);
    }
  }

  /** The wrapper only logs each run and lists it as active, which the others do not pay for. */
  static RecordCursorFactory unlogged(RecordCursorFactory query) {
    return query instanceof QueryProgress ? query.getBaseFactory() : query;
  }

  private static final class Configuration extends DefaultCairoConfiguration {
    private final TelemetryConfiguration noTelemetry =
        new DefaultTelemetryConfiguration() {
          @Override
          public boolean getEnabled() {
            return false;
          }

          @Override
          public boolean getDisableCompletely() {
            return true;
          }
        };

    Configuration(Path folder) {
      super(folder.toString());
    }

    @Override
    public TelemetryConfiguration getTelemetryConfiguration() {
      return noTelemetry;
    }
  }
}
