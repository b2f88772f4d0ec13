package io.infill.cli.backend;

import io.infill.cli.console.Console;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.inspect.NewFolders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a database folder and say how to open it. Use as a mixin. */
public final class DataOptions {
  @Option(names = "--data", paramLabel = "DIR", description = "The database folder.")
  private @Nullable Path folder;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "A setting, such as durability=sync. May be repeated.")
  private Map<String, String> given = new LinkedHashMap<>();

  @Option(
      names = "--read-only",
      description = "Change nothing and take no lock; many processes may do so at once.")
  private boolean readOnly;

  /** Returns the folder, if one was named. */
  public Optional<Path> folder() {
    return Optional.ofNullable(folder);
  }

  /** Returns the keys and values of --set, unchecked, with read_only for --read-only. */
  public Map<String, String> overrides() {
    Map<String, String> all = new LinkedHashMap<>(given);
    if (readOnly) {
      all.put("read_only", "true");
    }
    return all;
  }

  /** Returns the defaults with {@link #overrides} applied. */
  public Settings settings() {
    Settings settings = Settings.defaults();
    for (Map.Entry<String, String> entry : overrides().entrySet()) {
      settings = settings.with(entry.getKey(), entry.getValue());
    }
    return settings;
  }

  /** Opens a folder, and says so if that made a new database: the name may be a typing error. */
  public static Database open(Path folder, Settings settings, Console console) {
    if (settings.readOnly()) {
      requireDatabase(folder);
    }
    boolean isNew = NewFolders.hasNoDatabase(folder);
    Database database;
    try {
      database = Database.open(folder, settings);
    } catch (InfillException e) {
      if (e.kind() != InfillException.Kind.LOCKED) {
        throw e;
      }
      // The engine's advice is for a program's settings.
      String advice = "give --read-only; to reach a server that has it open, give --host";
      throw new InfillException(
          e.kind(), String.valueOf(e.getMessage()).replace("use read_only=true", advice), e);
    }
    if (isNew) {
      console.note("Created a new, empty database in " + folder.toAbsolutePath().normalize());
    }
    return database;
  }

  /** After a failure, unmakes a database that nobody has open and that was never written to. */
  public static void forgetIfUnused(Path folder, Exception failure) {
    try {
      NewFolders.forgetIfUnused(folder);
    } catch (IOException | InfillException e) {
      failure.addSuppressed(e);
    }
  }

  /** Opens a database that must exist, beside any writer. */
  public static Database openReadOnly(Path folder) {
    requireDatabase(folder);
    return Database.open(folder, Settings.defaults().with("read_only", "true"));
  }

  /** Refuses a folder that is missing or empty. */
  public static void requireDatabase(Path folder) {
    if (isMissingOrEmpty(folder)) {
      throw new InfillException(InfillException.Kind.INVALID, "There is no database in " + folder);
    }
  }

  /** Returns whether a folder holds nothing. */
  public static boolean isMissingOrEmpty(Path folder) {
    if (!Files.exists(folder)) {
      return true;
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.findAny().isEmpty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
