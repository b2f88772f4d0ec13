package io.infill.engine;

/** What an acknowledged write survives. */
public enum Durability {
  /** The death of the process. A power cut loses at most the last second. */
  PROCESS,
  /** A power cut. Concurrent writers share one sync. */
  SYNC
}
