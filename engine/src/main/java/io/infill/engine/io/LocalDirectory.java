package io.infill.engine.io;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.infill.engine.InfillException;
import io.infill.tsfile.Input;
import io.infill.tsfile.Output;
import java.io.Closeable;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/** A folder on a local disk. */
public final class LocalDirectory implements Directory {
  private final Path folder;

  public LocalDirectory(Path folder) {
    this.folder = folder;
  }

  @Override
  public String name() {
    return folder.toString();
  }

  @Override
  public String nameOf(String file) {
    return folder.resolve(file).toString();
  }

  @Override
  public List<String> list() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> String.valueOf(file.getFileName())).toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public Input open(String file) throws IOException {
    Path path = folder.resolve(file);
    try {
      return new LocalFile(path.toString(), new RandomAccessFile(path.toFile(), "r"));
    } catch (FileNotFoundException e) {
      // The same exception stands for a denied permission and for too many open files.
      throw Files.notExists(path) ? new NoSuchFileException(path.toString()) : e;
    }
  }

  @Override
  public Output create(String file) throws IOException {
    Path path = folder.resolve(file);
    // Emptying it in place would also empty a backup that shares it by a hard link.
    Files.deleteIfExists(path);
    return new LocalFile(path.toString(), new RandomAccessFile(path.toFile(), "rw"));
  }

  @Override
  public void rename(String from, String to) throws IOException {
    Files.move(folder.resolve(from), folder.resolve(to), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete(String file) throws IOException {
    Files.deleteIfExists(folder.resolve(file));
  }

  @Override
  public void sync() throws IOException {
    sync(folder);
  }

  private static void sync(Path directory) throws IOException {
    if (File.separatorChar == '\\') {
      return; // Windows cannot open a folder, and journals its names.
    }
    boolean interrupted = false;
    try {
      while (true) {
        interrupted |= Thread.interrupted();
        try (FileChannel channel = FileChannel.open(directory, READ)) {
          channel.force(true);
          return;
        } catch (ClosedByInterruptException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public Closeable lock() throws IOException {
    createDurably(folder.toAbsolutePath());
    // Closing any handle on a file drops this process's POSIX lock on it. A second opener in the
    // same JVM is therefore turned away at a file of its own, before it touches the real one.
    FileChannel gate = lock(FileNames.LOCK_GATE);
    try {
      FileChannel real = lock(FileNames.LOCK);
      return () -> {
        try (gate) {
          real.close();
        }
      };
    } catch (IOException | RuntimeException e) {
      gate.close();
      throw e;
    }
  }

  private FileChannel lock(String file) throws IOException {
    FileChannel channel = FileChannel.open(folder.resolve(file), CREATE, WRITE);
    String holder = "another process";
    try {
      if (channel.tryLock() != null) {
        return channel;
      }
    } catch (OverlappingFileLockException e) {
      holder = "this process";
    } catch (IOException e) {
      channel.close();
      throw e;
    }
    channel.close();
    throw new InfillException(
        InfillException.Kind.LOCKED,
        "%s is locked: it is in use by %s. Close that first; to only read, use read_only=true"
            .formatted(folder, holder));
  }

  private static void createDurably(Path directory) throws IOException {
    Path parent = directory.getParent();
    if (parent != null && !Files.isDirectory(directory)) {
      createDurably(parent);
      Files.createDirectories(directory);
      sync(parent);
    }
  }

  @Override
  public boolean link(String file, Directory target) {
    if (!(target instanceof LocalDirectory local)) {
      return false;
    }
    try {
      Files.createLink(local.folder.resolve(file), folder.resolve(file));
      return true;
    } catch (IOException | UnsupportedOperationException e) {
      return false; // The caller copies instead, which reports any fault that matters.
    }
  }
}
