package io.infill.cli.remote;

import io.infill.cli.backend.Backend;
import io.infill.cli.backend.DataOptions;
import io.infill.cli.backend.EmbeddedBackend;
import io.infill.cli.console.Console;
import io.infill.engine.inspect.NewFolders;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that choose a folder or a server, and a time zone. Use as a mixin. */
public final class ConnectOptions {
  private static final int DEFAULT_PORT = 6667;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command = CommandSpec.create();

  @Mixin private DataOptions data = new DataOptions();

  @Option(names = "--host", paramLabel = "HOST", description = "A server, in place of --data.")
  private @Nullable String host;

  @Option(names = "--port", paramLabel = "PORT", description = "Its port; 6667 by default.")
  private @Nullable Integer port;

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description = "Who logs in; root by default. The password is INFILL_PASSWORD, or asked for.")
  private @Nullable String user;

  @Mixin private TlsOptions tls = new TlsOptions();

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of times, such as UTC, +08:00 or Europe/Paris; else this machine's.")
  private @Nullable ZoneId zone;

  /** Returns the zone that was named, or else the machine's. */
  public ZoneId zone() {
    return zone == null ? ZoneId.systemDefault() : zone;
  }

  /** Returns the options for a folder. */
  public DataOptions data() {
    return data;
  }

  /** Returns whether the options name a server, or a folder that has a database. */
  public boolean namesDatabase() {
    return isRemote()
        || data.folder().filter(folder -> !NewFolders.hasNoDatabase(folder)).isPresent();
  }

  private boolean isRemote() {
    return host != null || port != null || user != null || tls.isWanted();
  }

  /** The same as {@link #open}, but leaves a folder as it is. */
  public Backend openReadOnly(Console console) {
    return isRemote() || data.folder().isEmpty()
        ? open(console)
        : new EmbeddedBackend(DataOptions.openReadOnly(data.folder().get()), zone());
  }

  /** Opens the folder, creating a database there if it has none, or logs in to the server. */
  public Backend open(Console console) {
    Optional<Path> folder = data.folder();
    boolean isRemote = isRemote();
    if (folder.isPresent() == isRemote) {
      throw misuse(
          isRemote
              ? "--data names a folder, and --host, --port and --user a server; give one or the other"
              : "Name a database folder with --data DIR, or a server with --host HOST");
    }
    if (folder.isPresent()) {
      return new EmbeddedBackend(DataOptions.open(folder.get(), data.settings(), console), zone());
    }
    if (!data.overrides().isEmpty()) {
      throw misuse("--set and --read-only go with --data; a server has its own settings and users");
    }
    if (port != null && (port < 1 || port > 65_535)) {
      throw misuse("--port must be from 1 to 65535");
    }
    ServerAddress server =
        new ServerAddress(
            Objects.requireNonNullElse(host, "127.0.0.1"),
            Objects.requireNonNullElse(port, DEFAULT_PORT),
            Objects.requireNonNullElse(user, "root"),
            zone());
    return RemoteBackend.connect(server, tls, console);
  }

  private ParameterException misuse(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
