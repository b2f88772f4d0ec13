package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.http.serve.Bytes;
import io.infill.service.write.Failures;
import io.infill.sql.client.Tables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Stores the good lines of one body, some thousands at a time, and tells of the bad ones. */
final class Upload {
  private static final int MAX_LINES = 16 << 10;
  private static final int MAX_CELLS = 1 << 20;
  private static final int MAX_REPORTED = 10;
  private static final int MAX_QUOTED = 200;

  private final byte[] body;
  private final int length;
  private final LineParser parser;
  private final Tables tables;
  private final long nanosPerUnit;
  private final long nanosPerTick;
  private final long now;

  /** Where the lines start that were refused, and the first few reasons. */
  private final BitSet refused = new BitSet();

  private final TreeMap<Integer, String> reasons = new TreeMap<>();
  private int lines;
  private int unparsed;

  /** Takes a body whose times count in units of some nanoseconds. */
  Upload(Bytes body, Database database, Tables tables, long nanosPerUnit) {
    this.body = body.array();
    this.tables = tables;
    this.nanosPerUnit = nanosPerUnit;
    length = body.length();
    parser = new LineParser(this.body, length);
    nanosPerTick = database.precision().nanosPerTick();
    long clock = database.now();
    now = clock - Math.floorMod(clock, Math.max(1, nanosPerUnit / nanosPerTick));
  }

  /** Stores every line that it can. The check runs between batches, and may throw. */
  void run(Runnable check) {
    while (parser.hasNext()) {
      check.run();
      Gathered batch = new Gathered();
      IntStream.Builder starts = IntStream.builder();
      for (int taken = 0;
          taken < MAX_LINES && batch.cells < MAX_CELLS && parser.hasNext();
          taken++) {
        starts.add(parser.position());
        lines++;
        batch.takeLine();
      }
      int next = parser.position();
      try {
        batch.write();
      } catch (InfillException e) {
        if (!Failures.isOfData(e)) {
          throw e;
        }
        sift(starts.build().boxed().toList(), check);
      }
      parser.seek(next);
    }
  }

  /** Finds the lines that only the table can refuse: too old for its TTL, too long, and so on. */
  private void sift(List<Integer> starts, Runnable check) {
    Failures.sift(
        starts,
        some -> {
          check.run();
          Gathered batch = new Gathered();
          for (int start : some) {
            if (!refused.get(start)) {
              parser.seek(start);
              batch.takeLine();
            }
          }
          batch.write();
        },
        (start, failure) -> refuse(start, "", String.valueOf(failure.getMessage())));
  }

  /** The lines of one write, by table. */
  private final class Gathered {
    private final Map<String, TableRows> byTable = new LinkedHashMap<>();
    private final Map<String, TableRows> byMeasurement = new HashMap<>();
    private long cells;

    void takeLine() {
      int start = parser.position();
      Line line;
      long time;
      try {
        line = parser.next();
        time = line.hasTime ? ticks(line.time) : now;
      } catch (BadLine e) {
        unparsed++;
        refuse(start, "unable to parse ", String.valueOf(e.getMessage()));
        return;
      }
      try {
        TableRows rows = rowsOf(line.measurement);
        cells -= rows.cells();
        try {
          rows.add(line, time);
        } finally {
          cells += rows.cells();
        }
      } catch (BadLine | InfillException e) {
        if (e instanceof InfillException failure && !Failures.isOfData(failure)) {
          throw failure;
        }
        refuse(start, "", String.valueOf(e.getMessage()));
      }
    }

    private TableRows rowsOf(String measurement) {
      TableRows rows = byMeasurement.get(measurement);
      if (rows == null) {
        rows =
            byTable.computeIfAbsent(
                TableRows.fold(measurement),
                name -> new TableRows(name, tables.describeHere(name).orElse(List.of())));
        byMeasurement.put(measurement, rows);
        cells += rows.cells();
      }
      return rows;
    }

    void write() {
      List<Tables.Part> parts = new ArrayList<>();
      byTable.values().stream()
          .filter(rows -> !rows.isEmpty())
          .forEach(rows -> parts.add(rows.toPart()));
      if (!parts.isEmpty()) {
        tables.writeAll(parts);
      }
    }
  }

  /** A time that is finer than the database's is cut to the tick that holds it. */
  private long ticks(long time) throws BadLine {
    long nanos = time * nanosPerUnit;
    if (Math.multiplyHigh(time, nanosPerUnit) != nanos >> 63
        || nanos == Long.MAX_VALUE
        || nanos <= Long.MIN_VALUE + 1) {
      throw Numerals.outOfRange("the timestamp");
    }
    return Math.floorDiv(nanos, nanosPerTick);
  }

  private void refuse(int start, String prefix, String why) {
    refused.set(start);
    if (reasons.size() < MAX_REPORTED || start < reasons.lastKey()) {
      reasons.put(start, prefix + "'" + quote(start) + "': " + why);
    }
    if (reasons.size() > MAX_REPORTED) {
      reasons.pollLastEntry();
    }
  }

  private String quote(int start) {
    int end = start;
    while (end < length && end - start < MAX_QUOTED && body[end] != '\n') {
      end++;
    }
    return new String(body, start, end - start, UTF_8) + (end - start == MAX_QUOTED ? "..." : "");
  }

  int refusedLines() {
    return refused.cardinality();
  }

  boolean storedAny() {
    return refusedLines() < lines;
  }

  /** Returns the error, which starts with the words that collectors look for in InfluxDB's. */
  String report() {
    StringJoiner text = new StringJoiner("\n", unparsed == lines ? "" : "partial write: ", "");
    int number = 1;
    int at = 0;
    for (Map.Entry<Integer, String> reason : reasons.entrySet()) {
      for (; at < reason.getKey(); at++) {
        number += body[at] == '\n' ? 1 : 0;
      }
      text.add(reason.getValue() + " (line " + number + ")");
    }
    return text + " dropped=" + refusedLines();
  }
}
