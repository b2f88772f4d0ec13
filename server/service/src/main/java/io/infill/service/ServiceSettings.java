package io.infill.service;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A server's settings as its ports read them. The public {@code ServerSettings} parses them and
 * says what each means; no port but Thrift's can see that class.
 */
public interface ServiceSettings {
  InetAddress bind();

  int port();

  OptionalInt httpPort();

  Optional<Path> tlsKeystore();

  char[] tlsKeystorePassword();

  int maxConnections();

  int maxCursors();

  int maxFrameSize();

  int maxHttpBody();

  Optional<Duration> idleTimeout();

  Optional<Duration> slowQuery();

  Optional<Duration> shutdownTimeout();

  boolean imitatesIotdb();
}
