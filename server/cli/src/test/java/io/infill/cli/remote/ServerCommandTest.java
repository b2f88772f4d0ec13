package io.infill.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Main;
import io.infill.cli.Run;
import io.infill.engine.Settings;
import io.infill.rpc.ServerSettings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

@Timeout(120)
class ServerCommandTest {
  @TempDir Path folder;

  private static ProcessBuilder jdk(String tool, Object... arguments) {
    List<String> command = new ArrayList<>(List.of(Run.words(arguments)));
    command.add(0, Path.of(System.getProperty("java.home"), "bin", tool).toString());
    return new ProcessBuilder(command);
  }

  private static Run as(String password, Object... arguments) {
    return Run.infillWith(new byte[0], Map.of("INFILL_PASSWORD", password), arguments);
  }

  @Test
  void servesWithTlsAndClosesCleanlyOnSigterm() throws Exception {
    Path keystore = folder.resolve("keys.p12");
    Path certificate = makeCertificate(keystore);
    Path config = folder.resolve("infill.properties");
    Files.writeString(config, "port=1\nslow_query=0s\ntls_keystore_password=secret\n");
    Path data = folder.resolve("data");
    Path log = folder.resolve("log");
    Process server =
        jdk(
                "java",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "server",
                "--data=" + data,
                "--config=" + config,
                "--port=0",
                "--http-port=0",
                "--set=tls_keystore=" + keystore)
            .redirectError(log.toFile())
            .start();
    try {
      String line =
          new BufferedReader(new InputStreamReader(server.getInputStream(), UTF_8)).readLine();
      Matcher ports =
          Pattern.compile("Listening on 127.0.0.1:(\\d+) with TLS and (.*)").matcher("" + line);
      assertThat(ports.matches()).as(Files.readString(log)).isTrue();
      String port = "--port=" + ports.group(1);
      String trust = "--ca=" + certificate;
      String insert = "-e=insert into root.sg.d(time,\nv) values (1, 42)";

      assertThat(as("root", "sql", port, insert).err()).contains("TLS");
      assertThat(as("root", "sql", port, "--tls", insert).err()).contains("certif");
      assertThat(as("pw", "user", "add", "ann", "--read-only", "--data", data).status()).isZero();
      assertThat(as("pw", "sql", port, trust, "--user=ann", insert).err()).contains("read-only");
      assertThat(as("root", "sql", port, trust, insert).status()).isZero();
      assertThat(health(ports.group(2), trust)).contains("UP");

      server.toHandle().destroy();
      assertThat(server.waitFor()).isZero();
    } finally {
      server.destroyForcibly();
    }
    assertThat(Files.readString(log)).contains("ms for root: insert into root.sg.d(time, v)");
    assertThat(Run.infill("sql", "--data", data, "-e", "select v from root.sg.d").out())
        .contains("42.0");
  }

  @Test
  void servesHttpAlone() throws Exception {
    Process server =
        jdk(
                "java",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "server",
                "--data=" + folder,
                "--port=-1",
                "--http-port=0")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      String line =
          new BufferedReader(new InputStreamReader(server.getInputStream(), UTF_8)).readLine();
      assertThat(line).matches("Listening on http://127.0.0.1:\\d+");
      URI health = URI.create(line.substring(line.indexOf("http")) + "/health");
      try (InputStream answer = health.toURL().openStream()) {
        assertThat(answer).asString(UTF_8).contains("UP");
      }
      server.toHandle().destroy();
      assertThat(server.waitFor()).isZero();
    } finally {
      server.destroyForcibly();
    }
  }

  private Path makeCertificate(Path keystore) throws Exception {
    String options = "-genkeypair -alias a -keyalg EC -dname CN=test -ext san=ip:127.0.0.1";
    ProcessBuilder keytool = jdk("keytool", "-storepass", "secret", "-keystore", keystore);
    keytool.command().addAll(1, List.of(options.split(" ", -1)));
    assertThat(keytool.start().waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(keystore.toFile(), "secret".toCharArray());
    return Files.write(folder.resolve("server.crt"), keys.getCertificate("a").getEncoded());
  }

  private static String health(String address, String trust) throws Exception {
    TlsOptions tls = CommandLine.populateCommand(new TlsOptions(), trust);
    HttpRequest request = HttpRequest.newBuilder(URI.create(address + "/health")).build();
    HttpClient client = HttpClient.newBuilder().sslContext(tls.context()).build();
    return client.send(request, HttpResponse.BodyHandlers.ofString()).body();
  }

  @Test
  void refusesBadSettingsAndABusyPort() throws IOException {
    Path data = folder.resolve("data");
    assertThat(Run.infill("server", "--data", data, "--port=0", "--set=idle_timeot=1s").err())
        .contains("did you mean 'idle_timeout'");
    assertThat(Run.infill("server", "--data", data, "--port=0", "--set=durabilty=sync").err())
        .contains("did you mean 'durability'");
    assertThat(Run.infill("server", "--data", data, "--port", "-1").err())
        .contains("Every port is off");
    assertThat(data).doesNotExist();
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();
      assertThat(Run.infill("server", "--data", data, "--port", port).err())
          .contains("Cannot listen on 127.0.0.1 port " + port);
      assertThat(Run.infill("server", "--data", data, "--port=0", "--http-port", port).err())
          .contains("Cannot listen on HTTP port " + port);
    }
  }

  @Test
  void theSampleFileShowsEveryKeyWithItsDefault() throws IOException {
    String sample = Files.readString(Path.of("src/main/dist/conf/infill.properties"));
    Path uncommented = folder.resolve("all.properties");
    Files.writeString(uncommented, sample.replaceAll("(?m)^#(\\w)", "$1"));
    Map<String, String> given = Configuration.read(uncommented);
    assertThat(given).containsOnlyKeys(Configuration.KEYS);
    given.keySet().removeAll(List.of("precision", "memory", "query_memory"));
    assertThat(Configuration.of(given))
        .usingRecursiveComparison()
        .ignoringFields("database.given", "server.given")
        .isEqualTo(new Configuration(Settings.defaults(), ServerSettings.defaults()));
  }

  @Test
  void managesUsers() {
    Path data = folder.resolve("data");
    Run added =
        Run.infillWith("pw\n".getBytes(UTF_8), Map.of(), "user", "--data", data, "add", "bob");
    assertThat(added.err()).contains("Added the read-write user bob");
    assertThat(Run.infill("user", "role", "bob", "read-only", "--data", data).status()).isZero();
    assertThat(Run.infill("user", "remove", "root", "--data", data).status()).isZero();
    assertThat(Run.infill("user", "list", "--data", data).out())
        .containsPattern("bob +│ read-only")
        .doesNotContain("root");
    assertThat(as("x", "user", "password", "eve", "--data", data).err()).contains("no user eve");
    assertThat(Run.infill("user", "role", "bob", "admin", "--data", data).status()).isEqualTo(2);
    assertThat(Run.infill("user", "list").status()).isEqualTo(2);
  }
}
