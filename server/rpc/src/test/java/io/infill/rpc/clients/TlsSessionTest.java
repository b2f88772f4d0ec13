package io.infill.rpc.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.rpc.TestServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@EnabledIfSystemProperty(named = Client.FOLDER, matches = ".+")
@Timeout(60)
class TlsSessionTest {
  @Test
  void stockSessionsSpeakTls(@TempDir Path folder) throws Exception {
    String keys = folder.resolve("keys.jks").toString();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=test", "-keystore", keys));
    command.addAll(List.of("-ext", "san=ip:127.0.0.1", "-storepass", "changeit"));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    try (TestServer server =
        TestServer.start(
            folder.resolve("data"), "tls_keystore", keys, "tls_keystore_password", "changeit")) {
      server.database().write("root.a.d.v", 1, 1.5);
      for (Client client : List.of(Client.V1_3_3, Client.V2_0_7)) {
        try (Handle session =
            client
                .create("org.apache.iotdb.session.Session$Builder")
                .call("host", Client.HOST)
                .call("port", server.port())
                .call("useSSL", true)
                .call("trustStore", keys)
                .call("trustStorePwd", "changeit")
                .call("build")) {
          session.call("open");
          assertThat(Client.query(session, "select v from root.a.d")).containsExactly("1 1.5");
        }
      }
    }
  }
}
