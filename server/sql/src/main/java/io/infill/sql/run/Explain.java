package io.infill.sql.run;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import io.infill.sql.syntax.Arguments;
import java.util.List;
import java.util.Map;

/** EXPLAIN ANALYZE: runs a query to its end, and gives what it cost in place of its rows. */
public record Explain(Statement.Read query) implements Statement.Read {
  @Override
  public Rows read(Execution run, Arguments args) {
    run.countCosts();
    long start = System.nanoTime();
    try (Rows rows = query.read(run, args)) {
      long count = 0;
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        count += batch.size();
      }
      ReadCost cost = rows.cost();
      return Listing.of(
          List.of(new Column("Counter", DataType.TEXT), new Column("Value", DataType.INT64)),
          List.of(
              Map.entry("rows", count),
              Map.entry("files_total", cost.filesTotal()),
              Map.entry("files_unpacked", cost.filesUnpacked()),
              Map.entry("chunks_read", cost.chunksRead()),
              Map.entry("pages_decoded", cost.pagesDecoded()),
              Map.entry("bytes_read", cost.bytesRead()),
              Map.entry("elapsed_us", (System.nanoTime() - start) / 1_000)),
          (counter, out) -> out.add(counter.getKey(), counter.getValue()));
    }
  }
}
