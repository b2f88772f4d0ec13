package io.infill.engine.reserved;

import java.util.function.Predicate;

/**
 * Writes a batch of any size, whole or not at all. Its owner fills the batch, makes room now and
 * then, and commits. A batch that stays small goes through the log like any other. The points of a
 * larger one move to files, which readers and recovery know nothing of until the commit.
 *
 * <p>It comes after every write and deletion that ended before the commit. Whatever the batch drops
 * or deletes must come before its first point. After a failure it can only be closed. For one
 * thread.
 */
public interface StagedWrite extends AutoCloseable {
  /** What the write may use. Each amount is a new total; a call fails the write by throwing. */
  interface Budget {
    /** Holds memory for points, unless they had better go to a file. */
    boolean tryHoldPoints(long bytes);

    /** Holds memory for what cannot go to a file. */
    void holdRest(long bytes);

    /** Holds room for temporary files. */
    void holdDisk(long bytes);

    /** Is called often, and last just before the write takes effect. */
    void check();
  }

  /** May take the points out of the batch, whose rows and columns so far must be complete. */
  void makeRoom();

  /**
   * Counts the points of some series for whose time the write has a later one. Nothing may be added
   * afterwards.
   */
  long overwritten(Predicate<String> devices, Predicate<String> measurements);

  /** Does what it can of the commit while other writes go on. Nothing may be added afterwards. */
  void prepare();

  void commit();

  /** Deletes all that is not committed. The budget is its owner's to free. */
  @Override
  void close();
}
