package io.infill.sql.path.query;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.mismatch;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.WriteBatch;
import io.infill.engine.value.Coercion;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.Types;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Parallel;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Planned;
import io.infill.fill.rule.Lowering;
import io.infill.fill.run.BudgetedWrite;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import io.infill.sql.catalog.Match;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Listing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the cells of a result to series, all or none. */
final class PointWriter {
  private final Execution run;
  private final WriteBatch batch = WriteBatch.create();
  private final Map<Object, List<Copy>> byPart = new LinkedHashMap<>();
  private final Set<String> paths = new HashSet<>();
  private final BudgetedWrite staged;

  /** One column's way to its series. */
  private static final class Copy {
    final Object part;
    final int column;
    final String title;
    final SeriesPath path;
    final @Nullable Series existing;
    final boolean aligned;
    long written;

    Copy(
        Object part,
        int column,
        String title,
        SeriesPath path,
        @Nullable Series existing,
        boolean aligned) {
      this.part = part;
      this.column = column;
      this.title = title;
      this.path = path;
      this.existing = existing;
      this.aligned = aligned;
    }
  }

  PointWriter(Execution run) {
    this.run = run;
    staged = new BudgetedWrite(run.context(), batch);
  }

  void add(Object part, int column, String title, SeriesPath target, boolean aligned) {
    Series existing =
        Match.find(target.toString(), run.context()).stream()
            .map(Match::series)
            .findFirst()
            .orElse(null);
    SeriesPath path = existing == null ? target : SeriesPath.parse(existing.path());
    if (!paths.add(path.toString())) {
      throw invalid("The target " + path + " is given twice: it is a duplicate");
    }
    byPart
        .computeIfAbsent(part, unused -> new ArrayList<>())
        .add(new Copy(part, column, title, path, existing, aligned));
  }

  /**
   * Runs the query, writes its cells, and returns how many went where. Rows without a time go to
   * time 0.
   */
  Rows write(Planned query, boolean byDevice) {
    Operator plan =
        Lowering.lower(run.context(), query.hasTime() ? query.plan() : withTime(query.plan()));
    int first = byDevice ? 2 : 1;
    List<Copy> copies = byPart.values().stream().flatMap(List::stream).toList();
    List<DataType> types = plan.types();
    Map<Copy, Expr> values = new HashMap<>();
    copies.forEach(
        copy ->
            values.put(
                copy,
                widened(copy, new Slot(first + copy.column, types.get(first + copy.column)))));
    try (staged) {
      BudgetedWrite.inPieces(Parallel.open(run.context(), plan, plan.all()))
          .forEach(
              rows -> {
                run.context().check();
                for (int from = 0, to; from < rows.size(); from = to) {
                  to = KeyTable.runEnd(rows.columns(1, first), from, rows.size());
                  Chunk own = rows.slice(from, to);
                  for (Copy copy :
                      byPart.getOrDefault(
                          byDevice ? own.column(1).string(0) : Ref.WHOLE, List.of())) {
                    add(
                        copy,
                        own.column(0),
                        Objects.requireNonNull(values.get(copy)).eval(own),
                        own.size());
                  }
                }
              });
      staged.commit();
    }
    return Listing.of(
        headings(byDevice),
        copies,
        (copy, out) ->
            out.add(
                Stream.of(copy.part, copy.title, copy.path.toString(), copy.written)
                    .skip(2 - first)
                    .toArray()));
  }

  static List<Column> headings(boolean byDevice) {
    return Lists.joined(
        Listing.texts("SourceDevice", "SourceColumn", "TargetTimeseries")
            .subList(byDevice ? 0 : 1, 3),
        List.of(new Column("Written", DataType.INT64)));
  }

  private static Plan withTime(Plan totals) {
    return Project.of(
        totals, Lists.joined(List.of(Literal.of(DataType.TIMESTAMP, 0)), Slot.all(totals.types())));
  }

  private Expr widened(Copy copy, Expr value) {
    DataType from = value.type();
    DataType to = copy.existing == null ? from : copy.existing.type();
    if (!Coercion.INTO.accepts(from, to)) {
      throw mismatch(
          "The column %s is %s, which does not fit %s of the type %s"
              .formatted(copy.title, from, copy.path, to));
    }
    // The engine widens a number itself, and refuses one that this would round.
    return copy.existing != null && from.isNumeric() && to.isNumeric()
        ? value
        : new Types(run.database().precision(), run.zone(), true).cast(value, to);
  }

  private void add(Copy copy, Vector times, Vector values, int size) {
    int[] rows = IntStream.range(0, size).filter(row -> !values.isNull(row)).toArray();
    if (rows.length == 0) {
      return;
    } else if (copy.written == 0 && copy.existing == null && copy.aligned) {
      batch.createSeries(
          copy.path.toString(), values.type(), new SeriesProperties().aligned(true).toMap());
    }
    long[] at = Arrays.stream(rows).mapToLong(times::bits).toArray();
    Arrays.stream(at).forEach(run.session().caller()::checkTime);
    WriteBatch.Columns columns = batch.columns(copy.path.parent().toString(), at);
    if (values.isText()) {
      columns.addBytes(
          copy.path.name(),
          values.type(),
          Arrays.stream(rows).mapToObj(values::text).toArray(byte[][]::new));
    } else {
      columns.addBits(
          copy.path.name(),
          values.type(),
          Arrays.stream(rows).mapToLong(values::bits).toArray(),
          null);
    }
    copy.written += rows.length;
    staged.makeRoom();
  }
}
