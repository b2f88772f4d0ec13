package io.infill.rpc.clients;

import static io.infill.rpc.clients.Client.query;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.rpc.RpcServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.TestServer;
import io.infill.rpc.Users;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * 64 stock clients write and fill while the server's process is killed and started again. No
 * acknowledged write may be lost. -Dinfill.load.seconds=120 gives the full length.
 */
@EnabledIfSystemProperty(named = Client.FOLDER, matches = ".+")
class KillLoadTest {
  private static final int CLIENTS = 64;
  private static final int ROWS = 20;
  private static final List<Client> RELEASES =
      List.of(Client.V0_13_4, Client.V1_3_3, Client.V2_0_7);

  @TempDir Path folder;
  private final AtomicLongArray acknowledged = new AtomicLongArray(CLIENTS);
  private volatile boolean stopping;
  private Process process;
  private int port;

  /** The server's process, which ends with its standard input. */
  static final class ServerMain {
    private ServerMain() {}

    public static void main(String[] arguments) throws IOException {
      Path folder = Path.of(arguments[0]);
      ServerSettings settings = ServerSettings.defaults().with("port", arguments[1]);
      // Little memory, so that the kill meets flushes and compactions.
      try (Database database = Database.open(folder, Settings.defaults().with("memory", "16m"));
          RpcServer server = RpcServer.start(database, settings, Users.in(folder))) {
        System.out.println(server.address().getPort());
        System.in.readAllBytes();
      }
    }
  }

  @Test
  void losesNoAcknowledgedWrite() throws Exception {
    long halfMillis = Long.getLong("infill.load.seconds", 4) * 500;
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    try {
      startServer();
      List<Future<?>> clients = new ArrayList<>();
      for (int id = 0; id < CLIENTS; id++) {
        int client = id;
        clients.add(threads.submit(() -> work(client)));
      }
      awaitEveryClient(clients, halfMillis);
      process.destroyForcibly().waitFor();
      long beforeKill = total();
      startServer();
      awaitEveryClient(clients, halfMillis);
      stopping = true;
      for (Future<?> client : clients) {
        client.get();
      }
      verify();
      System.out.printf("%d points acknowledged, %d before the kill%n", total(), beforeKill);
    } finally {
      stopping = true;
      threads.shutdownNow();
      process.destroyForcibly().waitFor();
    }
  }

  private long total() {
    return IntStream.range(0, CLIENTS).mapToLong(acknowledged::get).sum();
  }

  private void awaitEveryClient(List<Future<?>> clients, long millis) throws Exception {
    long[] before = IntStream.range(0, CLIENTS).mapToLong(acknowledged::get).toArray();
    Thread.sleep(millis);
    TestServer.eventually(
        () ->
            IntStream.range(0, CLIENTS)
                .allMatch(id -> acknowledged.get(id) > before[id] || clients.get(id).isDone()));
  }

  private void startServer() throws IOException {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                ServerMain.class.getName(),
                folder.toString(),
                Integer.toString(port))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    BufferedReader out = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8));
    port = Integer.parseInt(out.readLine());
  }

  /** Point n has the time 2n and the value 2n, so the line at any time gives that time. */
  private Object work(int id) throws InterruptedException {
    Client client = RELEASES.get(id % RELEASES.size());
    String device = "root.load.d" + id;
    while (!stopping) {
      try (Handle session = client.session(port)) {
        while (!stopping) {
          long first = acknowledged.get(id);
          List<Object[]> rows =
              LongStream.range(first, first + ROWS)
                  .mapToObj(n -> new Object[] {2 * n, 2 * n})
                  .toList();
          session.call("insertTablet", client.tablet(device, List.of("INT64"), rows));
          acknowledged.set(id, first + ROWS);
          long time = first + 1;
          String fill = "select s_INT64 from %s where time = %d fill(linear)";
          assertThat(query(session, fill.formatted(device, time)))
              .containsExactly(time + " " + time);
          Thread.sleep(10);
        }
      } catch (Handle.Thrown e) {
        // Only a broken link is expected. A status from the server is a failure.
        assertThat(e.getMessage()).doesNotContainPattern("StatementExecutionException: \\d{3}: ");
        Thread.sleep(200);
      }
    }
    return id;
  }

  private void verify() {
    try (Handle session = Client.V2_0_7.session(port)) {
      for (int id = 0; id < CLIENTS; id++) {
        long count = acknowledged.get(id);
        String all = "select s_INT64 from root.load.d%d where time < %d".formatted(id, 2 * count);
        assertThat(query(session, all))
            .isEqualTo(LongStream.range(0, count).mapToObj(n -> 2 * n + " " + 2 * n).toList());
      }
    }
  }
}
