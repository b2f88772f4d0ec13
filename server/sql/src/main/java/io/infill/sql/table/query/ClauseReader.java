package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.InfillException;
import io.infill.sql.run.Refusals;
import io.infill.sql.syntax.Choices;
import io.infill.sql.syntax.Constant;
import io.infill.sql.table.TableColumn.Role;
import io.infill.sql.table.grammar.TableSqlParser;
import io.infill.sql.table.grammar.TableSqlParser.AliasContext;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionsContext;
import io.infill.sql.table.grammar.TableSqlParser.ItemContext;
import io.infill.sql.table.grammar.TableSqlParser.SelectContext;
import io.infill.sql.table.grammar.TableSqlParser.SlicesContext;
import io.infill.sql.table.grammar.TableSqlParser.SortKeyContext;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.parse.Reader;
import io.infill.sql.table.query.Clauses.Item;
import io.infill.sql.table.store.Table;
import io.infill.sql.table.store.TableName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the clauses of one statement on one table. */
final class ClauseReader {
  private static final int MAX_COLUMNS = 20_000;

  private final Reader reader;
  private final Table table;
  private final Set<String> qualifiers = new HashSet<>();
  private final Names columns;
  private final Names aliases;
  private final List<Item> items = new ArrayList<>();

  ClauseReader(Reader reader, Table table) {
    this.reader = reader;
    this.table = table;
    columns = new Names(table);
    aliases = new Names(table);
    qualifiers.add(table.name().table());
    qualifiers.add(table.name().database() + "." + table.name().table());
  }

  /** Reads an expression over the stored rows, if it is there. */
  @Nullable Node condition(@Nullable ExpressionContext context) {
    return context == null ? null : columns.resolve(written(context), false);
  }

  Clauses select(SelectContext select) {
    if (select.alias() != null) {
      qualifiers.add(TableName.fold(alias(select.alias())));
    }
    Node where = condition(select.where);
    Clauses.Slices slices = select.slices() == null ? null : slices(select);
    select.item().forEach(item -> addItem(item, slices != null));
    List<Node> groups = list(select.groups).stream().map(this::groupKey).toList();
    Node having = select.having == null ? null : aliases.resolve(written(select.having), true);
    List<SortKey> order = select.sortKey().stream().map(this::sortKey).toList();
    boolean grouped =
        !groups.isEmpty()
            || having != null
            || Stream.concat(items.stream().map(Item::node), order.stream().map(SortKey::node))
                .anyMatch(node -> node.has(Fold::isAggregate));
    if (select.DISTINCT() != null) {
      if (grouped || slices != null) {
        throw Refusals.unsupported("DISTINCT together with aggregates, GROUP BY or TIMESERIES");
      }
      groups = items.stream().map(Item::node).toList();
      grouped = true;
    }
    Clauses clauses = new Clauses(table, items, where, slices, grouped, groups, having, order);
    GapfillRules.check(clauses);
    return clauses;
  }

  private Clauses.Slices slices(SelectContext select) {
    SlicesContext slices = select.slices();
    Node time = columns.resolve(written(slices.time), false);
    if (select.groups != null || select.having != null) {
      throw invalid("TIMESERIES does not go with GROUP BY or HAVING");
    } else if (!Layout.isColumn(table, time, Role.TIME)) {
      throw invalid("TIMESERIES must ORDER BY the table's time column");
    }
    List<Node> partition =
        list(slices.expressions()).stream()
            .map(key -> columns.resolve(written(key), false))
            .toList();
    Node slice = Node.of(Node.Op.CALL, SlicedRows.SLICE, time);
    columns.define(reader.name(slices.name()), slice);
    aliases.define(reader.name(slices.name()), slice);
    return new Clauses.Slices(slice, reader.node(slices.length), partition);
  }

  private void addItem(ItemContext item, boolean sliced) {
    if (item.STAR() != null) {
      addAll(item);
    } else {
      Node written = GapfillRules.written(reader.node(item.expression(), qualifiers), true);
      Node node = columns.resolve(written, sliced);
      String title = node.isCall(SlicedRows.SLICE) ? written.text() : Titles.of(table, node);
      if (item.alias() != null) {
        title = alias(item.alias());
        aliases.define(title, node);
      } else if (reader.session().caller().iotdbTitles()) {
        boolean isName =
            (written.op() == Node.Op.NAME || written.op() == Node.Op.COLUMN)
                && item.stop.getType() != TableSqlParser.CLOSE;
        title = isName ? reader.text(item.stop) : "_col" + items.size();
      }
      items.add(new Item(node, title));
    }
    if (items.size() > MAX_COLUMNS) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "The select list passes the limit of " + MAX_COLUMNS + " columns");
    }
  }

  private void addAll(ItemContext star) {
    if (table.width() == 0
        || (star.name() != null
            && !qualifiers.contains(TableName.fold(reader.name(star.name()))))) {
      throw invalid("A star selects the columns of the table after FROM, and that is not named");
    }
    for (Table.Column column : table.columns()) {
      items.add(new Item(Node.of(Node.Op.COLUMN, column.name()), column.name()));
    }
  }

  private Node groupKey(ExpressionContext context) {
    Node node = written(context);
    Node alias = aliases.alias(node);
    boolean aliasFirst = alias != null && !alias.has(Fold::isAggregate);
    return isPosition(node) ? item(node, "GROUP BY") : aliases.resolve(node, aliasFirst);
  }

  private SortKey sortKey(SortKeyContext key) {
    Node node = written(key.expression());
    boolean nullsFirst =
        key.WORD() != null
            && Choices.pick("place of nulls", reader.text(key.WORD()), List.of("FIRST", "LAST"))
                .equals("FIRST");
    Node resolved =
        isPosition(node)
            ? item(node, "ORDER BY")
            : aliases.resolve(node, node.op() == Node.Op.NAME);
    return new SortKey(resolved, key.DESC() != null, nullsFirst);
  }

  private static boolean isPosition(Node node) {
    return node.isLiteral(Constant.Kind.INTEGER);
  }

  private Node item(Node position, String what) {
    long number =
        reader.args().literals().integer(Objects.requireNonNull(position.constant()), "position");
    return items.get(Clauses.position(number, items.size(), what)).node();
  }

  private Node written(ExpressionContext context) {
    return GapfillRules.written(reader.node(context, qualifiers), false);
  }

  private String alias(AliasContext alias) {
    return reader.text(alias.stop);
  }

  private static List<ExpressionContext> list(@Nullable ExpressionsContext list) {
    return list == null ? List.of() : list.expression();
  }
}
