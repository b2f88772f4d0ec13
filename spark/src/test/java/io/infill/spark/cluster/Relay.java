package io.infill.spark.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Passes HTTP on to a port on loopback, and counts the requests of all processes and the bytes. */
final class Relay implements Closeable {
  private static final Pattern REQUEST =
      Pattern.compile("(GET|HEAD|PUT|POST|DELETE) (/\\S*) HTTP/1\\.1\r\n");

  private final ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final int target;
  private final Consumer<String> beforeRequest;
  private final Map<String, Integer> requests = new TreeMap<>();
  private long received;

  Relay(int target, Consumer<String> beforeRequest) throws IOException {
    this.target = target;
    this.beforeRequest = beforeRequest;
    start(this::accept);
  }

  int port() {
    return server.getLocalPort();
  }

  /** Returns the counts since the last call. */
  synchronized String take() {
    int all = requests.values().stream().mapToInt(Integer::intValue).sum();
    String counts = "%d requests %s, %d bytes received".formatted(all, requests, received);
    requests.clear();
    received = 0;
    return counts;
  }

  private interface Transfer {
    void run() throws IOException;
  }

  private static void start(Transfer work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException expected) {
                // One side has hung up.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  private void accept() throws IOException {
    while (true) {
      Socket client = server.accept();
      Socket store = new Socket(InetAddress.getLoopbackAddress(), target);
      client.setTcpNoDelay(true);
      store.setTcpNoDelay(true);
      start(() -> pass(client, store, true));
      start(() -> pass(store, client, false));
    }
  }

  private void pass(Socket from, Socket to, boolean asking) throws IOException {
    try (from;
        to) {
      InputStream in = from.getInputStream();
      byte[] buffer = new byte[1 << 16];
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        // A client waits for each answer, so a request starts a read.
        Matcher request = REQUEST.matcher(new String(buffer, 0, asking ? count : 0, ISO_8859_1));
        if (request.lookingAt()) {
          beforeRequest.accept(request.group(1) + " " + request.group(2));
          count(request.group(2).contains("list-type") ? "LIST" : request.group(1));
        } else if (!asking) {
          count(count);
        }
        to.getOutputStream().write(buffer, 0, count);
      }
    }
  }

  private synchronized void count(String method) {
    requests.merge(method, 1, Integer::sum);
  }

  private synchronized void count(int bytes) {
    received += bytes;
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
