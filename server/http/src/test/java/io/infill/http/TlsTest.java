package io.infill.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.rpc.RpcServer;
import io.infill.rpc.client.Channel;
import io.infill.rpc.idl.OpenReply;
import io.infill.rpc.idl.OpenRequest;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** With a keystore, both ports speak TLS and nothing else. */
@Timeout(60)
class TlsTest {
  private static final String PASSWORD = "changeit";

  @TempDir static Path folder;
  private static Served server;
  private static SSLContext trusting;

  @BeforeAll
  static void start() throws Exception {
    Path keys = folder.resolve("keys.p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=test"));
    command.addAll(List.of("-ext", "san=ip:127.0.0.1", "-storepass", PASSWORD));
    command.addAll(List.of("-keystore", keys.toString()));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(keys.toFile(), PASSWORD.toCharArray()));
    trusting = SSLContext.getInstance("TLS");
    trusting.init(null, trust.getTrustManagers(), null);
    server =
        new Served(
            folder.resolve("data"), "tls_keystore", "" + keys, "tls_keystore_password", PASSWORD);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static int logIn(SSLContext tls) throws IOException {
    try (Channel channel = new Channel("127.0.0.1", server.rpc.address().getPort(), tls)) {
      OpenRequest request = new OpenRequest(2, "UTC").setUsername("root").setPassword("root");
      return channel.call("openSession", request, new OpenReply()).status.code;
    }
  }

  private static String post(SSLContext tls, String statement) throws Exception {
    URI uri = URI.create("https://127.0.0.1:" + server.http.address().getPort() + "/api/v1/sql");
    HttpRequest request =
        HttpRequest.newBuilder(uri)
            .header("Authorization", Served.basic("root:root"))
            .POST(HttpRequest.BodyPublishers.ofString(statement, StandardCharsets.UTF_8))
            .build();
    return HttpClient.newBuilder()
        .sslContext(tls)
        .build()
        .send(request, HttpResponse.BodyHandlers.ofString())
        .body();
  }

  @Test
  void servesClientsThatTrustIt() throws Exception {
    assertThat(logIn(trusting)).isEqualTo(200);
    assertThat(post(trusting, "show current_user" + " ".repeat(500_000))).contains("root");
  }

  @Test
  void noticesAHangUpBehindTls() throws Exception {
    StallsTest.load(server);
    try (Socket socket =
        trusting.getSocketFactory().createSocket("127.0.0.1", server.http.address().getPort())) {
      String request = StallsTest.request(StallsTest.SLOW.length(), StallsTest.SLOW);
      socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
      while (!post(trusting, "show queries").contains("explain analyze")) {
        Thread.sleep(50);
      }
    }
    while (post(trusting, "show queries").contains("explain analyze")) {
      Thread.sleep(50);
    }
  }

  @Test
  void isRefusedByClientsThatDoNot() {
    assertThatThrownBy(() -> logIn(SSLContext.getDefault())).isInstanceOf(SSLException.class);
    assertThatThrownBy(() -> post(SSLContext.getDefault(), "flush"))
        .isInstanceOf(IOException.class);
  }

  @Test
  void answersNothingInTheClear() {
    assertThatThrownBy(() -> logIn(null)).isInstanceOf(IOException.class);
    assertThatThrownBy(() -> server.send(server.request("/health")))
        .isInstanceOf(IOException.class);
  }

  @Test
  void aWrongPasswordStopsTheStart() {
    assertThatThrownBy(
            () ->
                RpcServer.start(
                    server.database,
                    server.rpc.settings().with("tls_keystore_password", "wrong"),
                    server.rpc.users()))
        .hasMessageContaining("Cannot load the keystore");
  }
}
