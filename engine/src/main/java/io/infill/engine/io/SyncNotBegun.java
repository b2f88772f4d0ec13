package io.infill.engine.io;

import java.io.IOException;

/** A sync never reached the disk, as when no file handle is free. Unlike a failed one it passes. */
public final class SyncNotBegun extends IOException {
  private static final long serialVersionUID = 1;

  public SyncNotBegun(IOException cause) {
    super(cause.getMessage(), cause);
  }
}
