package io.infill.files.load;

import io.infill.engine.InfillException;
import io.infill.files.source.HeapUse;
import io.infill.files.store.SqlStore;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * The cells that say that their series is off. They are marked once the rows are stored, since only
 * then do all the series exist. Each cell is a mark of its own, as rows may come in any order.
 */
final class OffCells {
  private static final int TIMES_PER_STATEMENT = 2_000;
  private static final int SUBJECT_BYTES = 512;
  private static final int CELLS_PER_COUNT = 4096;

  /** What MARK names, and any WHERE that follows its times. */
  record Subject(String what, String where) {}

  private final Map<Subject, LongStream.Builder> times = new LinkedHashMap<>();
  private final HeapUse heap;
  private long marks;

  OffCells(HeapUse heap) {
    this.heap = heap;
  }

  void add(Subject subject, long time) {
    times.computeIfAbsent(subject, unused -> LongStream.builder()).add(time);
    if (++marks % CELLS_PER_COUNT == 0) {
      heap.needs(
          "cells that are off", 2L * Long.BYTES * marks + (long) SUBJECT_BYTES * times.size());
    }
  }

  boolean isEmpty() {
    return marks == 0;
  }

  void write(SqlStore store) {
    times.forEach(
        (subject, built) -> {
          long[] all = built.build().toArray();
          for (int at = 0; at < all.length; at += TIMES_PER_STATEMENT) {
            mark(
                store,
                subject,
                Arrays.stream(all, at, Math.min(all.length, at + TIMES_PER_STATEMENT)));
          }
        });
  }

  private static void mark(SqlStore store, Subject subject, LongStream times) {
    try {
      store.execute(
          "MARK %s OFF AT %s REASON 'import'%s"
              .formatted(
                  subject.what,
                  times.mapToObj(Long::toString).collect(Collectors.joining(",")),
                  subject.where));
    } catch (InfillException e) {
      // A column that never had a value made no series, and nothing can be filled there anyway.
      if (e.kind() != InfillException.Kind.NO_SUCH_SERIES) {
        throw e;
      }
    }
  }
}
