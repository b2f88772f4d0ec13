package io.infill.files.export;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.infill.engine.InfillException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** A file that appears whole or not at all, so that a failed export spoils no earlier one. */
final class OutputFile implements AutoCloseable {
  private final Path target;
  private final Path draft;

  /** Prepares a draft beside the target. A pipe or a device is written directly. */
  OutputFile(Path file) throws IOException {
    Path folder = file.toAbsolutePath().getParent();
    if (Files.isDirectory(file) || folder == null || !Files.isDirectory(folder)) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          Files.isDirectory(file)
              ? file + " is a folder"
              : "The folder " + folder + " does not exist");
    }
    boolean isPlain = Files.isRegularFile(file) && !file.toAbsolutePath().startsWith("/dev/stdout");
    target = isPlain ? file.toRealPath() : file;
    if (!isPlain && Files.exists(file)) {
      draft = target;
      return;
    }
    draft = Files.createFile(target.resolveSibling(".infill-" + UUID.randomUUID() + ".part"));
    draft.toFile().deleteOnExit();
    if (isPlain && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
      Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
    }
  }

  /** Returns where to write. */
  Path draft() {
    return draft;
  }

  /** Puts the draft in the target's place. */
  void publish() throws IOException {
    if (!draft.equals(target)) {
      Files.move(draft, target, ATOMIC_MOVE);
    }
  }

  @Override
  public void close() throws IOException {
    if (!draft.equals(target)) {
      Files.deleteIfExists(draft);
    }
  }
}
