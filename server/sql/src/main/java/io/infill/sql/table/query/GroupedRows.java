package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.sql.table.TableColumn.Role;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.expr.Bins;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.flow.Peek;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.flow.Sorter;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** A row for each group, sorted by the other keys and then by the bin unless asked otherwise. */
final class GroupedRows implements Stage {
  private final Work work;
  private final Grouping grouping;
  private final Binder binder;
  private final @Nullable Gapfill gapfill;
  private final @Nullable Term having;

  GroupedRows(Work work, Clauses query, Where where) {
    this.work = work;
    grouping = grouping(work, query.table(), query.groups());
    binder = new Binder(work.run(), this::lookup);
    boolean fills = query.groups().stream().anyMatch(key -> key.isCall(Bins.GAPFILL));
    gapfill = fills ? new Gapfill(work, grouping, where.timeRanges()) : null;
    having = query.having() == null ? null : binder.condition(query.having(), "HAVING");
  }

  private static Grouping grouping(Work work, Table table, List<Node> written) {
    List<Node> keys = new ArrayList<>(new LinkedHashSet<>(written));
    Optional<Node> last =
        keys.stream()
            .filter(key -> Layout.isColumn(table, Bins.input(key).orElse(key), Role.TIME))
            .max(Comparator.comparing(key -> key.isCall(Bins.GAPFILL)));
    last.filter(keys::remove).ifPresent(keys::add);
    Optional<Bins> bins =
        last.filter(key -> key.op() == Node.Op.CALL)
            .map(call -> Bins.of(Binder.ofConstants(work.run()), call));
    return new Grouping(work, table, keys, bins.orElse(null));
  }

  private @Nullable Term lookup(Node node) {
    Term key = grouping.key(node);
    if (key != null) {
      return key;
    } else if (Fold.isAggregate(node)) {
      return grouping.aggregate(node);
    } else if (gapfill != null && Gapfill.isFill(node)) {
      return gapfill.bind(node, binder);
    } else if (SlicePatch.isFunction(node)) {
      throw SlicePatch.misplaced(node);
    } else if (node.op() == Node.Op.COLUMN) {
      throw invalid("The column " + node.text() + " must be in GROUP BY, or inside an aggregate");
    }
    return null;
  }

  @Override
  public Term bind(Node node) {
    return binder.bind(node);
  }

  @Override
  public RowStream open(List<? extends Source> sources, List<SortKey> order, long limit) {
    return ordered(work, this, grouping, order, limit, needed -> rows(sources, needed));
  }

  /** Sorts the rows of a grouping if need be. They are opened with how many of them are needed. */
  static RowStream ordered(
      Work work,
      Stage stage,
      Grouping grouping,
      List<SortKey> order,
      long limit,
      LongFunction<RowStream> open) {
    Comparator<@Nullable Object[]> comparator = SortKey.comparator(order, stage::bind);
    List<SortKey> natural = grouping.order();
    return SortKey.startsWith(natural, order) || SortKey.startsWith(order, natural)
        ? open.apply(limit)
        : Sorter.sort(work, open.apply(Long.MAX_VALUE), comparator, limit);
  }

  private RowStream rows(List<? extends Source> sources, long needed) {
    RowStream groups = new Aggregation(work, grouping).groups(sources);
    if (grouping.keys().isEmpty()) {
      groups = RowStream.each(List.of(new Peek(groups)), this::orEmptyGroup);
    }
    if (having != null) {
      groups = groups.filter(having::holds);
    }
    return gapfill == null ? groups : gapfill.fill(groups, needed);
  }

  private RowStream orEmptyGroup(Peek total) {
    return total.peek() != null
        ? total
        : RowStream.of(List.<@Nullable Object[]>of(grouping.start(new Object[0])));
  }
}
