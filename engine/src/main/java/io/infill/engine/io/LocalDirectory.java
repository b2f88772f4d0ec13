package io.infill.engine.io;

import static java.nio.file.StandardOpenOption.READ;

import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A folder on a local disk. */
public final class LocalDirectory implements Directory {
  /** Syncs a folder. */
  interface FolderSync {
    void run(Path folder) throws IOException;
  }

  private final Path folder;
  private final FolderSync folderSync;

  /** Windows cannot open a folder, and journals its names. Some network mounts refuse too. */
  private volatile boolean syncsFolders = File.separatorChar != '\\';

  public LocalDirectory(Path folder) {
    this(folder, LocalDirectory::force);
  }

  LocalDirectory(Path folder, FolderSync folderSync) {
    this.folder = folder;
    this.folderSync = folderSync;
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
  public FileInput open(String file) throws IOException {
    Path path = folder.resolve(file);
    try {
      return LocalFile.toRead(path);
    } catch (FileNotFoundException e) {
      // The same exception stands for a denied permission and for too many open files.
      throw Files.notExists(path) ? new NoSuchFileException(path.toString()) : e;
    }
  }

  @Override
  public FileOutput create(String file) throws IOException {
    Path path = folder.resolve(file);
    // Emptying it in place would also empty a backup that shares it by a hard link.
    Files.deleteIfExists(path);
    return LocalFile.toWrite(path);
  }

  @Override
  public FileOutput createPrivate(String file) throws IOException {
    Path path = folder.resolve(file);
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createFile(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }
    return LocalFile.toWrite(path);
  }

  @Override
  public FileOutput resume(String file) throws IOException {
    return LocalFile.toWrite(folder.resolve(file));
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
    if (syncsFolders) {
      folderSync.run(folder);
    }
  }

  private static void force(Path directory) throws IOException {
    AsynchronousFileChannel opened;
    try {
      opened = LocalFile.syncHandle(directory, READ);
    } catch (IOException e) {
      throw new SyncNotBegun(e);
    }
    try (opened) {
      opened.force(true);
    }
  }

  @Override
  public Closeable lock() throws IOException {
    List<Path> changed = new ArrayList<>();
    for (Path missing = folder.toAbsolutePath();
        missing.getParent() != null && !Files.isDirectory(missing);
        missing = missing.getParent()) {
      changed.add(missing.getParent());
    }
    if (!changed.isEmpty()) {
      Files.createDirectories(folder);
    }
    FolderLock lock = FolderLock.take(folder);
    try {
      probe(lock);
      for (Path parent : changed) {
        syncParent(parent);
      }
      return lock;
    } catch (IOException | RuntimeException | Error e) {
      lock.close();
      throw e;
    }
  }

  /**
   * Finds out whether the file system syncs folders. Java gives the reason for a refusal only as a
   * text in the user's language, so it is told from a fault by this: it is the same each time, and
   * a file in the folder does sync.
   */
  private void probe(FolderLock lock) throws IOException {
    try {
      sync();
    } catch (SyncNotBegun e) {
      throw e;
    } catch (IOException first) {
      lock.sync();
      try {
        sync();
      } catch (IOException again) {
        syncsFolders = !Objects.equals(again.getMessage(), first.getMessage());
      }
      if (syncsFolders) {
        throw first;
      }
      DiskFailures.warn("A power cut may lose new files, as no sync is possible of", name(), first);
    }
  }

  private void syncParent(Path parent) throws IOException {
    try {
      if (syncsFolders) {
        folderSync.run(parent);
      }
    } catch (SyncNotBegun e) {
      // One may be allowed to add to a folder but not to open it.
      if (!(e.getCause() instanceof AccessDeniedException)) {
        throw e;
      }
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
