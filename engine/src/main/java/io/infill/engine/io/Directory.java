package io.infill.engine.io;

import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * One flat folder: the engine's only way to the disk. Safe for many threads, and no call fails
 * because its thread is interrupted. A new, renamed or deleted name survives a power cut only after
 * {@link #sync}.
 */
public interface Directory {
  /** Returns the name by which errors refer to the folder. */
  String name();

  /** Returns the names of its files; none if the folder does not exist. */
  List<String> list() throws IOException;

  /** Opens a file, or throws {@link java.nio.file.NoSuchFileException}. */
  FileInput open(String file) throws IOException;

  /** Creates a file, or empties it if it exists. */
  FileOutput create(String file) throws IOException;

  /** Creates a file that does not exist, and that only its owner may read. */
  default FileOutput createPrivate(String file) throws IOException {
    return create(file);
  }

  /** Opens a file to write again. It must be truncated, if only to its length, before an append. */
  default FileOutput resume(String file) throws IOException {
    throw new IOException(nameOf(file) + " cannot be opened to write");
  }

  /** Renames a file in one step, replacing any file of the new name. */
  void rename(String from, String to) throws IOException;

  /** Deletes a file, if it exists. */
  void delete(String file) throws IOException;

  /** Makes the folder's names durable. {@link SyncNotBegun} says that it may be tried again. */
  void sync() throws IOException;

  /** Creates the folder if need be and takes the writer's lock; LOCKED if another has it. */
  Closeable lock() throws IOException;

  /** Gives another folder a hard link to a file, and returns false if that cannot be done. */
  default boolean link(String file, Directory target) {
    return false;
  }

  /** Returns the name by which errors refer to one of its files. */
  default String nameOf(String file) {
    return name() + "/" + file;
  }
}
