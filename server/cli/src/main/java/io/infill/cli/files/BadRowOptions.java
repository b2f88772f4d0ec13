package io.infill.cli.files;

import io.infill.engine.InfillException;
import io.infill.files.Import;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for rows that cannot be stored. Use as a mixin. */
final class BadRowOptions {
  @Option(
      names = "--skip-bad-rows",
      description = "Go on past bad rows, and keep them in NAME.rejects.csv beside the file.")
  private boolean skip;

  @Option(
      names = "--rejects",
      paramLabel = "FILE",
      description = "Skip bad rows, and keep them in this new file.")
  private @Nullable Path rejects;

  /** Returns a file for skipped rows that does not exist yet, or empty if none may be skipped. */
  Optional<Path> rejectsFile(Path input, Import read) {
    if (rejects != null && Files.exists(rejects, LinkOption.NOFOLLOW_LINKS)) {
      throw new InfillException(
          InfillException.Kind.INVALID, "--rejects " + rejects + " already exists");
    } else if (rejects != null || !skip) {
      return Optional.ofNullable(rejects);
    }
    boolean isFile =
        !input.toString().equals("-") && !input.startsWith("/dev") && Files.isRegularFile(input);
    String name = isFile ? String.valueOf(input.getFileName()) : "input";
    String stem = name.replaceFirst("(?i)(\\.\\w{1,6})??(\\.gz)?$", "") + ".rejects";
    String extension = read.rejectsExtension();
    Path folder = isFile ? input.toAbsolutePath().getParent() : null;
    Path beside = folder != null && Files.isWritable(folder) ? input : Path.of(name);
    Path file = beside.resolveSibling(stem + extension);
    for (int i = 2; Files.exists(file, LinkOption.NOFOLLOW_LINKS); i++) {
      file = beside.resolveSibling(stem + i + extension);
    }
    return Optional.of(file);
  }

  boolean skips() {
    return skip || rejects != null;
  }
}
