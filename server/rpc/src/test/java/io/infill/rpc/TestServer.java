package io.infill.rpc;

import io.infill.engine.Database;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** A database and its server, on a free loopback port. */
public record TestServer(Database database, RpcServer rpc) implements AutoCloseable {
  /** Starts a server with settings given as key, value, key, value. */
  public static TestServer start(Path folder, String... keysAndValues) {
    ServerSettings settings = ServerSettings.defaults().with("port", "0");
    for (int i = 0; i < keysAndValues.length; i += 2) {
      settings = settings.with(keysAndValues[i], keysAndValues[i + 1]);
    }
    Database database = Database.open(folder);
    try {
      return new TestServer(database, RpcServer.start(database, settings, Users.in(folder)));
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  public int port() {
    return rpc.address().getPort();
  }

  /** Waits for something that another thread brings about. */
  public static void eventually(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + Duration.ofSeconds(60).toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("The condition did not come true within a minute");
      }
      Thread.sleep(10);
    }
  }

  @Override
  public void close() {
    rpc.close();
    database.close();
  }
}
