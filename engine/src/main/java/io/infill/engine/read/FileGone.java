package io.infill.engine.read;

/** A reader that pinned nothing needs a file that compaction has deleted, and must start again. */
public final class FileGone extends RuntimeException {
  private static final long serialVersionUID = 1;

  FileGone() {
    super("A data file was compacted away while it was read without a snapshot");
  }
}
