package io.infill.engine.compact;

import io.infill.engine.store.DataFile;
import io.infill.tsfile.file.TimeIndex;

/** Tells from two time indexes whether late points fall among those of a sequence file. */
final class Overlap {
  private Overlap() {}

  static boolean of(DataFile late, DataFile sequence) {
    if (!late.entry().extent().meets(sequence.entry().extent())) {
      return false;
    }
    TimeIndex runs = late.index();
    TimeIndex spans = sequence.index();
    for (int a = 0, b = 0; a < runs.entryCount() && b < spans.entryCount(); ) {
      if (runs.firstId(a) <= spans.lastId(b) && spans.firstId(b) <= runs.lastId(a)) {
        long from = spans.runStart(b, 0);
        long to = spans.runEnd(b, spans.runCount(b) - 1);
        for (int run = 0; run < runs.runCount(a); run++) {
          if (runs.runStart(a, run) <= to && from <= runs.runEnd(a, run)) {
            return true;
          }
        }
      }
      if (runs.lastId(a) < spans.lastId(b)) {
        a++;
      } else {
        b++;
      }
    }
    return false;
  }
}
