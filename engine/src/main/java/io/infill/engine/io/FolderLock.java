package io.infill.engine.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.infill.engine.InfillException;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;

/**
 * The writer's lock on a local folder.
 *
 * <p>POSIX drops a process's lock on a file as soon as that process closes any handle on it. So a
 * second opener in the same JVM is turned away at a file of its own, the gate, before it touches
 * the real one. And since the program around us may read every file of the folder, the holder also
 * signs the lock file, and a signature counts for as long as its process lives.
 */
final class FolderLock implements Closeable {
  private static final int MAX_SIGNATURE_BYTES = 256;

  private final RandomAccessFile gate;
  private final RandomAccessFile file;

  private FolderLock(RandomAccessFile gate, RandomAccessFile file) {
    this.gate = gate;
    this.file = file;
  }

  static FolderLock take(Path folder) throws IOException {
    RandomAccessFile gate = lock(folder, FileNames.LOCK_GATE);
    RandomAccessFile file = null;
    try {
      file = lock(folder, FileNames.LOCK);
      sign(folder, file);
      return new FolderLock(gate, file);
    } catch (IOException | RuntimeException | Error e) {
      try (gate;
          RandomAccessFile unused = file) {
        throw e;
      }
    }
  }

  private static RandomAccessFile lock(Path folder, String name) throws IOException {
    RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw");
    String holder = "another process";
    try {
      if (file.getChannel().tryLock() != null) {
        return file;
      }
    } catch (OverlappingFileLockException e) {
      holder = "this process";
    } catch (IOException | RuntimeException | Error e) {
      file.close();
      throw e;
    }
    file.close();
    throw locked(folder, holder);
  }

  private static InfillException locked(Path folder, String holder) {
    return new InfillException(
        InfillException.Kind.LOCKED,
        "%s is locked: it is in use by %s. Close that first; to only read, use read_only=true"
            .formatted(folder, holder));
  }

  private static void sign(Path folder, RandomAccessFile file) throws IOException {
    // Names this very file, so that a copy of the folder is not locked too.
    Object key =
        Files.readAttributes(folder.resolve(FileNames.LOCK), BasicFileAttributes.class).fileKey();
    if (key == null) {
      return; // Windows, whose locks belong to their handles.
    }
    byte[] bytes = new byte[(int) Math.min(file.length(), MAX_SIGNATURE_BYTES)];
    file.readFully(bytes);
    String found = new String(bytes, ISO_8859_1);
    Optional<ProcessHandle> holder =
        signer(found).filter(process -> found.equals(signature(process, key)));
    if (holder.isPresent()) {
      throw locked(folder, "another process, number " + holder.get().pid());
    }
    try {
      file.setLength(0);
      file.write(signature(ProcessHandle.current(), key).getBytes(ISO_8859_1));
    } catch (IOException e) {
      // A full disk must not keep out the user who would free it.
      DiskFailures.warn("Cannot sign the lock of", folder.toString(), e);
    }
  }

  /** The start time tells a process from a later one with its number. */
  private static String signature(ProcessHandle process, Object fileKey) {
    return process
        .info()
        .startInstant()
        .map(at -> process.pid() + " " + at + " " + fileKey + "\n")
        .orElse("");
  }

  /** Returns the other living process whose number a signature starts with. */
  private static Optional<ProcessHandle> signer(String signature) {
    int digits = signature.indexOf(' ');
    if (digits < 0 || !signature.substring(0, digits).matches("[1-9][0-9]{0,8}")) {
      return Optional.empty();
    }
    long pid = Long.parseLong(signature, 0, digits, 10);
    return pid == ProcessHandle.current().pid() || isZombie(pid)
        ? Optional.empty()
        : ProcessHandle.of(pid);
  }

  /** On Linux, Java takes a killed process for living until its parent has collected it. */
  private static boolean isZombie(long pid) {
    try {
      String stat = Files.readString(Path.of("/proc", Long.toString(pid), "stat"), ISO_8859_1);
      return stat.startsWith(") Z", stat.lastIndexOf(')'));
    } catch (IOException e) {
      return false;
    }
  }

  /** Syncs the lock file. */
  void sync() throws IOException {
    file.getFD().sync();
  }

  @Override
  public void close() throws IOException {
    try (gate;
        file) {
      file.setLength(0);
    }
  }
}
