package io.infill.sql.table.query;

import io.infill.sql.table.TableColumn.Role;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.flow.Sorter;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Table;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows as they are stored: by their tags and then their time, unless asked otherwise. */
final class StoredRows implements Stage {
  private final Work work;
  private final Table table;
  private final Layout layout;
  private final Binder binder;

  StoredRows(Work work, Table table) {
    this.work = work;
    this.table = table;
    layout = new Layout(table);
    binder = new Binder(work.run(), layout);
  }

  @Override
  public Term bind(Node node) {
    return binder.bind(node);
  }

  @Override
  public RowStream open(List<? extends Source> sources, List<SortKey> order, long limit) {
    Partitions partitions = new Partitions(work, table, order);
    List<SortKey> rest = order.subList(partitions.keyCount(), order.size());
    Comparator<@Nullable Object[]> comparator = SortKey.comparator(rest, this::bind);
    boolean byTime = !rest.isEmpty() && Layout.isColumn(table, rest.get(0).node(), Role.TIME);
    boolean descending = byTime && rest.get(0).descending();
    long each = (byTime || rest.isEmpty()) ? limit : Long.MAX_VALUE;
    return partitions.read(
        sources,
        some -> {
          if (byTime && Partitions.canMerge(some, layout)) {
            return Sorter.merge(
                some.stream().map(one -> one.rows(layout, descending, each)).toList(), comparator);
          }
          RowStream rows = RowStream.each(some, one -> one.rows(layout, descending, each));
          return rest.isEmpty() ? rows : Sorter.sort(work, rows, comparator, limit);
        });
  }
}
