package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.http.serve.Bytes;
import java.util.BitSet;
import java.util.StringJoiner;
import java.util.TreeMap;

/** The lines and fields of one body that were left out. A line is known by where it starts. */
final class Complaints {
  private static final int MAX_REPORTED = 10;
  private static final int MAX_QUOTED = 200;

  private record Reason(int start, BadLine fault, boolean isOfField) {}

  private final Bytes body;
  private final BitSet dropped = new BitSet();

  /** A field is known by its line's start plus its place in the line. */
  private final BitSet skipped = new BitSet();

  private final TreeMap<Integer, Reason> first = new TreeMap<>();
  private int unparsed;

  Complaints(Bytes body) {
    this.body = body;
  }

  /** Notes that nothing of the line in [start, end) is stored. */
  void drop(int start, int end, BadLine fault) {
    dropped.set(start);
    skipped.clear(start, end);
    unparsed += fault.heading.equals(Phrases.UNPARSED) ? 1 : 0;
    note(start, new Reason(start, fault, false));
  }

  /** Notes that a line is stored without one of its fields. */
  void skip(int start, int place, BadLine fault) {
    skipped.set(start + place);
    note(start + place, new Reason(start, fault, true));
  }

  private void note(int at, Reason reason) {
    if (first.size() < MAX_REPORTED || at <= first.lastKey()) {
      first.put(at, reason);
    }
    if (first.size() > MAX_REPORTED) {
      first.pollLastEntry();
    }
  }

  boolean isEmpty() {
    return first.isEmpty();
  }

  boolean isDropped(int start) {
    return dropped.get(start);
  }

  int droppedLines() {
    return dropped.cardinality();
  }

  int skippedFields() {
    return skipped.cardinality();
  }

  /** Returns the error for a body of some lines. It starts and ends as InfluxDB's does. */
  String report(int lines) {
    StringJoiner text = new StringJoiner("\n", unparsed == lines ? "" : "partial write: ", "");
    int number = 1;
    int at = 0;
    for (Reason reason : first.values()) {
      for (; at < reason.start; at++) {
        number += body.array()[at] == '\n' ? 1 : 0;
      }
      text.add(
          "%s '%s': %s (%sline %d)"
              .formatted(
                  reason.fault.heading,
                  quote(reason.start),
                  reason.fault.getMessage(),
                  reason.isOfField ? "a field of " : "",
                  number));
    }
    return Phrases.asFinal(text.toString())
        + (skipped.isEmpty() ? "" : " skipped_fields=" + skippedFields())
        + (" dropped=" + droppedLines());
  }

  private String quote(int start) {
    int end = start;
    while (end < body.length() && end - start < MAX_QUOTED && body.array()[end] != '\n') {
      end++;
    }
    return new String(body.array(), start, end - start, UTF_8)
        + (end - start == MAX_QUOTED ? "..." : "");
  }
}
