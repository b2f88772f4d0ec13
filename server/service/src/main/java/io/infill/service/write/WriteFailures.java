package io.infill.service.write;

import io.infill.engine.InfillException;
import io.infill.service.request.Admission;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** What a request left out or wrote over while the rest was stored. For one thread. */
public final class WriteFailures {
  private static final int MAX_KEPT = 100;

  private final List<InfillException> first = new ArrayList<>();
  private int count;
  private long points;
  private long overwritten;

  /** Starts with none. */
  public WriteFailures() {}

  /** Returns whether a failure lies in what was sent, so that other parts may still succeed. */
  public static boolean isOfData(InfillException failure) {
    return switch (failure.kind()) {
      case SYNTAX,
          INVALID,
          ILLEGAL_PATH,
          NO_SUCH_SERIES,
          SERIES_EXISTS,
          TYPE_MISMATCH,
          EXPIRED,
          UNSUPPORTED ->
          true;
      case LIMIT -> !Admission.isOverload(failure);
      default -> false;
    };
  }

  /**
   * Writes items, in order, by a call that takes all or none. If it refuses, halving finds the
   * items to blame. A failure that is not {@linkplain #isOfData of the data} ends the search.
   */
  public static <T> void sift(
      List<T> items, Consumer<List<T>> write, BiConsumer<T, InfillException> blame) {
    if (items.isEmpty()) {
      return;
    }
    try {
      write.accept(items);
    } catch (InfillException e) {
      if (!isOfData(e)) {
        throw e;
      } else if (items.size() == 1) {
        blame.accept(items.get(0), e);
      } else {
        sift(items.subList(0, items.size() / 2), write, blame);
        sift(items.subList(items.size() / 2, items.size()), write, blame);
      }
    }
  }

  /** Adds a part that was refused, and the number of points that it held. */
  public void add(InfillException failure, long itsPoints) {
    points += itsPoints;
    if (count++ < MAX_KEPT) {
      first.add(failure);
    }
  }

  public int count() {
    return count;
  }

  public long points() {
    return points;
  }

  void setOverwritten(long points) {
    overwritten = points;
  }

  public long overwritten() {
    return overwritten;
  }

  /** Returns the counts of points, to end an error with. */
  public String tally() {
    return points == 0
        ? ""
        : " (points refused: %d, overwritten: %d)".formatted(points, overwritten);
  }

  /** Returns the first hundred. */
  public List<InfillException> first() {
    return first;
  }
}
