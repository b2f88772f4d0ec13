package io.infill.sql.table.query;

import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.ops.Numbers;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.flow.ResultRows;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.flow.Sorter;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.grammar.TableSqlParser.CountContext;
import io.infill.sql.table.grammar.TableSqlParser.SelectContext;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.parse.Reader;
import io.infill.sql.table.store.Schema;
import io.infill.sql.table.store.Table;
import io.infill.sql.table.store.TableName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of a SELECT on a table. A typed query for each device gives rows or aggregates; a {@link
 * Stage} merges and completes them; then come the select list, FILL METHOD, the order and the page.
 */
public final class SelectStatement {
  private final Work work;
  private final Reader reader;
  private final SelectContext select;
  private final Clauses query;
  private final Stage stage;
  private final List<? extends Source> sources;

  /** What the rows hold after the select list: its columns, then any other sort keys. */
  private final List<Node> nodes = new ArrayList<>();

  private final List<Term> terms = new ArrayList<>();

  private SelectStatement(Work work, Reader reader, SelectContext select) {
    this.work = work;
    this.reader = reader;
    this.select = select;
    Schema schema = new Schema(work.snapshot());
    Table table = ListedTable.ONE_ROW.table();
    if (select.tableName() != null) {
      TableName name = reader.table(select.tableName());
      table = ListedTable.definition(name).orElseGet(() -> schema.table(name));
    }
    query = new ClauseReader(reader, table).select(select);
    Where where = new Where(work.run(), table, query.where());
    Clauses.Slices slices = query.slices();
    if (slices != null) {
      stage = new SlicedRows(work, query, slices);
    } else {
      stage = query.isGrouped() ? new GroupedRows(work, query, where) : new StoredRows(work, table);
    }
    if (table.time() >= 0) {
      sources = DeviceSource.list(work, table, where);
    } else {
      ListedTable listed =
          table.width() == 0
              ? ListedTable.ONE_ROW
              : ListedTable.of(schema, table, work.run().database().precision());
      Layout layout = new Layout(table);
      Term test = query.where() == null ? null : new Binder(work.run(), layout).bind(query.where());
      sources = List.of(listed.where(layout, row -> test == null || test.holds(row)));
    }
  }

  /** Starts a query. */
  public static Rows read(Execution run, Reader reader, SelectContext select) {
    Work work = new Work(run, run.database().snapshot(), Work.DEFAULT_MEMORY);
    try {
      return new SelectStatement(work, reader, select).open();
    } catch (RuntimeException | Error e) {
      work.close();
      throw e;
    }
  }

  private Rows open() {
    List<Column> columns = new ArrayList<>();
    for (Clauses.Item item : query.items()) {
      columns.add(new Column(item.title(), add(item.node()).type()));
    }
    long offset = count(select.offset, "offset", 0);
    long limit = count(select.limit, "limit", Long.MAX_VALUE);
    long needed = Numbers.later(offset, limit);
    RowStream rows =
        select.fill() == null
            ? stage.open(sources, query.order(), needed).map(this::project)
            : filled(columns, needed);
    return new ResultRows(work, List.copyOf(columns), rows, offset, limit);
  }

  private RowStream filled(List<Column> columns, long needed) {
    FillMethod fill =
        new FillMethod(
            work.run(), reader, select.fill(), columns.stream().map(Column::type).toList());
    List<SortKey> before = fill.order().stream().map(nodes::get).map(SortKey::ascending).toList();
    Comparator<@Nullable Object[]> byGroup =
        SortKey.comparator(before.subList(0, fill.groupCount()), this::projected);
    Comparator<@Nullable Object[]> order = SortKey.comparator(query.order(), this::projected);
    RowStream rows =
        fill.fill(work, stage.open(sources, before, Long.MAX_VALUE).map(this::project), byGroup);
    return SortKey.startsWith(before, query.order())
        ? rows
        : Sorter.sort(work, rows, order, needed);
  }

  private Term add(Node node) {
    Term term = stage.bind(node);
    nodes.add(node);
    terms.add(term);
    return term;
  }

  private Term projected(Node node) {
    if (!nodes.contains(node)) {
      add(node);
    }
    int slot = nodes.indexOf(node);
    return Term.slot(terms.get(slot).type(), slot);
  }

  private @Nullable Object[] project(@Nullable Object[] row) {
    @Nullable Object[] out = new Object[terms.size()];
    for (int i = 0; i < out.length; i++) {
      out[i] = terms.get(i).of(row);
    }
    return out;
  }

  private long count(@Nullable CountContext count, String what, long otherwise) {
    return reader
        .args()
        .count(count == null ? Arguments.ABSENT : Reader.index(count), what, otherwise);
  }
}
