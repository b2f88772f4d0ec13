package io.infill.sql.run;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import io.infill.fill.expr.Lists;
import io.infill.fill.rule.Lowering;
import io.infill.sql.syntax.Arguments;
import java.util.List;
import java.util.Map;

/**
 * EXPLAIN gives the plan of a query. With ANALYZE it runs it to its end, and gives what that cost.
 */
public record Explain(Statement.Read query, boolean analyze) implements Statement.Read {
  private static final List<Column> COSTS =
      List.of(new Column("Counter", DataType.TEXT), new Column("Value", DataType.INT64));

  @Override
  public Rows read(Execution run, Arguments args) {
    if (analyze) {
      return costs(run, args);
    }
    List<String> lines =
        query instanceof Statement.Planning planning
            ? Lowering.explain(run.context(), planning.plan(run, args).plan())
            : List.of("Read the times of each series");
    return Listing.of(Listing.texts("Plan"), lines, (line, out) -> out.add(line));
  }

  @Override
  public Rows describe(Execution run, Arguments args) {
    query.describe(run, args).close();
    return Listing.empty(analyze ? COSTS : Listing.texts("Plan"), false);
  }

  private Rows costs(Execution run, Arguments args) {
    run.context().countCosts();
    long start = System.nanoTime();
    long count = 0;
    try (Rows rows = query.read(run, args)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        count += batch.size();
      }
    }
    ReadCost cost = run.context().cost();
    return Listing.of(
        COSTS,
        Lists.joined(
            List.of(
                Map.entry("rows", count),
                Map.entry("files_total", cost.filesTotal()),
                Map.entry("files_unpacked", cost.filesUnpacked()),
                Map.entry("chunks_read", cost.chunksRead()),
                Map.entry("pages_decoded", cost.pagesDecoded()),
                Map.entry("bytes_read", cost.bytesRead()),
                Map.entry("elapsed_us", (System.nanoTime() - start) / 1_000)),
            List.copyOf(run.context().notes().entrySet())),
        (counter, out) -> out.add(counter.getKey(), counter.getValue()));
  }
}
