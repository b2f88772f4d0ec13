package io.infill.rpc;

import io.infill.engine.InfillException;
import io.infill.engine.settings.SettingValues;
import io.infill.service.ServiceSettings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * How a server listens, and its limits; immutable. Each setting has a key, the same in Java, in a
 * properties file and after {@code --set}: {@code ServerSettings.defaults().with("port", "6668")}.
 */
public final class ServerSettings implements ServiceSettings {
  private static final List<String> KEYS =
      List.of(
          "bind",
          "port",
          "http_port",
          "tls_keystore",
          "tls_keystore_password",
          "max_connections",
          "max_cursors",
          "max_frame_size",
          "max_http_body",
          "idle_timeout",
          "slow_query",
          "shutdown_timeout",
          "compatibility");

  private final Map<String, String> given;
  private final InetAddress bind;
  private final int port;
  private final int httpPort;
  private final int maxConnections;
  private final int maxCursors;
  private final int maxFrameSize;
  private final int maxHttpBody;
  private final Optional<Duration> idleTimeout;
  private final Optional<Duration> slowQuery;
  private final Optional<Duration> shutdownTimeout;
  private final boolean imitatesIotdb;

  private ServerSettings(Map<String, String> given) {
    this.given = given;
    bind = read("bind", "127.0.0.1", ServerSettings::address);
    port = number("port", "6667", -1, 65_535);
    httpPort = number("http_port", "-1", -1, 65_535);
    maxConnections = number("max_connections", "1024", 1, 100_000);
    maxCursors = number("max_cursors", "256", 1, 100_000);
    maxFrameSize = read("max_frame_size", "128m", ServerSettings::size);
    maxHttpBody = read("max_http_body", "32m", ServerSettings::size);
    idleTimeout = read("idle_timeout", "1h", SettingValues::duration);
    slowQuery = read("slow_query", "1s", SettingValues::duration);
    shutdownTimeout = read("shutdown_timeout", "10s", SettingValues::duration);
    imitatesIotdb = read("compatibility", "infill", ServerSettings::isIotdb);
  }

  /** Returns the defaults. */
  public static ServerSettings defaults() {
    return new ServerSettings(Map.of());
  }

  /** Returns every key. */
  public static List<String> keys() {
    return KEYS;
  }

  /** Returns these settings with one changed; refuses an unknown key or a bad value. */
  public ServerSettings with(String key, String value) {
    SettingValues.requireKnown(key, KEYS);
    Map<String, String> changed = new HashMap<>(given);
    changed.put(key, value);
    return new ServerSettings(changed);
  }

  /** {@code bind}: the address to listen on; 127.0.0.1 by default. */
  @Override
  public InetAddress bind() {
    return bind;
  }

  /** {@code port}: the Thrift port; 6667 by default. 0 takes any free one, and -1 none. */
  @Override
  public int port() {
    return port;
  }

  /** {@code http_port}: the HTTP port; none (-1) by default, and 0 takes any free one. */
  @Override
  public OptionalInt httpPort() {
    return httpPort < 0 ? OptionalInt.empty() : OptionalInt.of(httpPort);
  }

  /** {@code tls_keystore}: a PKCS #12 or JKS file. With one, both ports speak only TLS. */
  @Override
  public Optional<Path> tlsKeystore() {
    String name = given.getOrDefault("tls_keystore", "").strip();
    return name.isEmpty() ? Optional.empty() : Optional.of(Path.of(name));
  }

  /** {@code tls_keystore_password}: the password of the keystore and of its key. */
  @Override
  public char[] tlsKeystorePassword() {
    return given.getOrDefault("tls_keystore_password", "").toCharArray();
  }

  /** {@code max_connections}: the most connections on each port; 1024 by default. */
  @Override
  public int maxConnections() {
    return maxConnections;
  }

  /** {@code max_cursors}: the most unfinished results of one session; 256 by default. */
  @Override
  public int maxCursors() {
    return maxCursors;
  }

  /** {@code max_frame_size}: the most bytes in a Thrift request; 128 MiB by default. */
  @Override
  public int maxFrameSize() {
    return maxFrameSize;
  }

  /** {@code max_http_body}: the most bytes in the body of an HTTP request; 32 MiB by default. */
  @Override
  public int maxHttpBody() {
    return maxHttpBody;
  }

  /** {@code idle_timeout}: how long a Thrift session may stay silent; an hour by default. */
  @Override
  public Optional<Duration> idleTimeout() {
    return idleTimeout;
  }

  /** {@code slow_query}: a statement that takes this long is logged; a second by default. */
  @Override
  public Optional<Duration> slowQuery() {
    return slowQuery;
  }

  /** {@code shutdown_timeout}: how long closing waits for running calls; 10 s by default. */
  @Override
  public Optional<Duration> shutdownTimeout() {
    return shutdownTimeout;
  }

  /**
   * {@code compatibility}: whether it is {@code iotdb} and not {@code infill}, the default. The
   * server then stores the good values of a request that has bad ones, refuses times that must be
   * in a finer unit, and titles the columns of a table query as IoTDB does.
   */
  @Override
  public boolean imitatesIotdb() {
    return imitatesIotdb;
  }

  private static boolean isIotdb(String text) {
    if (!text.equals("iotdb") && !text.equals("infill")) {
      throw new IllegalArgumentException("infill or iotdb");
    }
    return text.equals("iotdb");
  }

  private int number(String key, String fallback, int least, int most) {
    return read(key, fallback, text -> (int) SettingValues.number(text, least, most));
  }

  private <T> T read(String key, String fallback, Function<String, T> parser) {
    String text = given.getOrDefault(key, fallback);
    try {
      return parser.apply(SettingValues.normalize(text));
    } catch (IllegalArgumentException e) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "Setting %s is '%s', but must be %s".formatted(key, text, e.getMessage()),
          e);
    }
  }

  private static int size(String text) {
    long bytes = SettingValues.size(text, 16 << 10);
    if (bytes > 1 << 30) {
      throw new IllegalArgumentException("at most 1g");
    }
    return (int) bytes;
  }

  @SuppressWarnings("AddressSelection") // A listener has one address.
  private static InetAddress address(String text) {
    try {
      return InetAddress.getByName(text);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("an address of this machine, such as 0.0.0.0", e);
    }
  }
}
