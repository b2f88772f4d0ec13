package io.infill.http.influx;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.fill.table.PendingRows;
import io.infill.http.serve.Bytes;
import io.infill.service.write.WriteFailures;
import io.infill.sql.client.Tables;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Stores the good lines of one body, some thousands at a time, and tells of the bad ones. */
final class Upload {
  private static final int MAX_LINES = 16 << 10;
  private static final int MAX_CELLS = 1 << 20;

  final Complaints complaints;
  final Collisions collisions;

  private final LineParser parser;
  private final Tables tables;
  private final long nanosPerUnit;
  private final long nanosPerTick;

  /** In nanoseconds; a whole number of units and of ticks. */
  private final long now;

  private int lines;

  /** Takes a body whose times count in units of some nanoseconds. */
  Upload(Bytes body, Database database, Tables tables, long nanosPerUnit) {
    this.tables = tables;
    this.nanosPerUnit = nanosPerUnit;
    complaints = new Complaints(body);
    collisions = new Collisions(database.precision());
    parser = new LineParser(body.array(), body.length());
    nanosPerTick = database.precision().nanosPerTick();
    long clock = database.now() * nanosPerTick;
    now = clock - Math.floorMod(clock, nanosPerUnit);
  }

  int lines() {
    return lines;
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
        batch.takeLine(collisions);
      }
      int next = parser.position();
      try {
        batch.write();
      } catch (InfillException e) {
        if (!WriteFailures.isOfData(e)) {
          throw e;
        }
        sift(starts.add(next).build().toArray(), check);
      }
      parser.seek(next);
    }
  }

  /**
   * Finds the lines that a table's rules let through and the write did not: the table has changed
   * meanwhile, or the database has no room for more series. The last start is that of no line.
   */
  private void sift(int[] starts, Runnable check) {
    WriteFailures.sift(
        IntStream.range(0, starts.length - 1).boxed().toList(),
        some -> {
          check.run();
          Gathered batch = new Gathered();
          for (int line : some) {
            if (!complaints.isDropped(starts[line])) {
              parser.seek(starts[line]);
              batch.takeLine(null);
            }
          }
          batch.write();
        },
        (line, failure) -> complaints.drop(starts[line], starts[line + 1], BadLine.of(failure)));
  }

  /** The lines of one write, by table. */
  private final class Gathered {
    private final Map<String, MeasurementRows> byTable = new LinkedHashMap<>();
    private final Map<String, MeasurementRows> byMeasurement = new HashMap<>();
    private long cells;

    void takeLine(@Nullable Collisions earlier) {
      int start = parser.position();
      try {
        ParsedLine line = parser.next();
        long nanos = line.hasTime ? nanos(line.time) : now;
        MeasurementRows rows = rowsOf(line.measurement);
        long before = rows.cells();
        rows.add(
            line,
            Math.floorDiv(nanos, nanosPerTick),
            (int) Math.floorMod(nanos, nanosPerTick),
            earlier,
            (fault, place) -> complaints.skip(start, place, fault));
        cells += rows.cells() - before;
      } catch (BadLine e) {
        complaints.drop(start, parser.position(), e);
      } catch (InfillException e) {
        complaints.drop(start, parser.position(), BadLine.of(e));
      }
    }

    private MeasurementRows rowsOf(String measurement) {
      MeasurementRows rows = byMeasurement.get(measurement);
      if (rows == null) {
        rows =
            byTable.computeIfAbsent(
                LineColumns.fold(measurement),
                name -> new MeasurementRows(name, tables.rules(name)));
        byMeasurement.put(measurement, rows);
        cells += rows.cells();
      }
      return rows;
    }

    void write() {
      Map<String, PendingRows> parts = new LinkedHashMap<>();
      byTable.forEach((table, lines) -> parts.put(table, lines.rows()));
      parts.values().removeIf(rows -> rows.entries() == 0);
      if (!parts.isEmpty()) {
        tables.writeAll(parts);
      }
    }
  }

  private long nanos(long time) throws BadLine {
    long nanos = time * nanosPerUnit;
    if (Math.multiplyHigh(time, nanosPerUnit) != nanos >> 63
        || nanos == Long.MAX_VALUE
        || nanos <= Long.MIN_VALUE + 1) {
      throw Numerals.outOfRange("the timestamp");
    }
    return nanos;
  }
}
