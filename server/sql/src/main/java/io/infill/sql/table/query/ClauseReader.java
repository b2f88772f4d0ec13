package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.error.Refusals;
import io.infill.fill.table.TableName;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionsContext;
import io.infill.sql.table.grammar.TableSqlParser.ItemContext;
import io.infill.sql.table.grammar.TableSqlParser.NamedWindowContext;
import io.infill.sql.table.grammar.TableSqlParser.SelectContext;
import io.infill.sql.table.grammar.TableSqlParser.SlicesContext;
import io.infill.sql.table.grammar.TableSqlParser.SortKeyContext;
import io.infill.sql.table.parse.Reader;
import io.infill.sql.table.parse.TableExpressions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the clauses of one SELECT, on the rows of its FROM. */
final class ClauseReader {
  private static final int MAX_COLUMNS = 20_000;

  private final Reader reader;
  private final Relation from;
  private final TableExpressions expressions;
  private final Names columns;
  private final Names aliases;
  private final List<Clauses.Item> items = new ArrayList<>();

  ClauseReader(
      Reader reader, Relation from, @Nullable Names outer, List<NamedWindowContext> windows) {
    this.reader = reader;
    this.from = from;
    expressions = new TableExpressions(reader, windows);
    columns = new Names(from, outer);
    aliases = new Names(from, outer);
  }

  /** Returns what a subquery sees of this query. */
  Names names() {
    return columns;
  }

  /** Reads an expression over the rows of FROM. */
  Node condition(ExpressionContext context) {
    return columns.resolve(written(context));
  }

  Clauses select(SelectContext select, List<SortKeyContext> sortKeys) {
    List<Node> where = select.where == null ? List.of() : condition(select.where).conjuncts();
    Clauses.Slicing slicing = select.slices() == null ? null : slicing(select);
    select.item().forEach(item -> addItem(item, slicing != null));
    List<Node> keys = list(select.groups).stream().map(this::written).toList();
    List<Node> groups = keys.stream().map(key -> groupKey(key, keys)).toList();
    // A name that is a key of the groups means that key, even if it is an alias too.
    Node having =
        select.having == null
            ? null
            : aliases.resolve(written(select.having), name -> !isAmong(name, groups));
    return clauses(where, slicing, groups, having, select.DISTINCT() != null, sortKeys);
  }

  /** Reads the ORDER BY that follows a query in brackets or a set operation. */
  Clauses everything(List<SortKeyContext> sortKeys) {
    from.fields().forEach(field -> items.add(new Clauses.Item(field.node(), field.name())));
    return clauses(List.of(), null, List.of(), null, false, sortKeys);
  }

  private Clauses clauses(
      List<Node> where,
      Clauses.@Nullable Slicing slicing,
      List<Node> groups,
      @Nullable Node having,
      boolean distinct,
      List<SortKeyContext> sortKeys) {
    List<Node> fills = items.stream().map(Clauses.Item::node).filter(GapfillRules::isFill).toList();
    items.replaceAll(
        item -> new Clauses.Item(GapfillRules.followingFills(item.node(), fills), item.title()));
    List<Clauses.Order> order =
        sortKeys.stream()
            .map(this::sortKey)
            .map(
                key ->
                    new Clauses.Order(
                        GapfillRules.followingFills(key.node(), fills),
                        key.descending(),
                        key.nullsFirst()))
            .toList();
    boolean grouped = !groups.isEmpty() || having != null;
    for (int i = 0; !grouped && i < items.size() + order.size(); i++) {
      grouped =
          Clauses.hasAggregate(
              i < items.size() ? items.get(i).node() : order.get(i - items.size()).node());
    }
    Clauses clauses =
        new Clauses(from, items, where, slicing, grouped, groups, having, distinct, order);
    GapfillRules.check(clauses);
    return clauses;
  }

  private boolean isAmong(Node name, List<Node> groups) {
    Field field = aliases.alias(name) == null ? null : columns.find(name);
    return field != null && groups.contains(field.node());
  }

  private Clauses.Slicing slicing(SelectContext select) {
    SlicesContext slices = select.slices();
    Node time = condition(slices.time);
    if (select.groups != null || select.having != null) {
      throw invalid("TIMESERIES does not go with GROUP BY or HAVING");
    } else if (!from.isTime(time)) {
      throw invalid("TIMESERIES must ORDER BY the table's time column");
    }
    List<Node> partition = list(slices.expressions()).stream().map(this::condition).toList();
    Node slice = Node.call(Slices.SLICE, List.of(time));
    columns.define(reader.name(slices.name()), slice);
    aliases.define(reader.name(slices.name()), slice);
    return new Clauses.Slicing(slice, reader.node(slices.length), partition);
  }

  private void addItem(ItemContext item, boolean sliced) {
    if (item.STAR() != null) {
      addAll(item);
    } else {
      Node written = GapfillRules.written(expressions.expression(item.expression()), true);
      Node node = columns.resolve(written, name -> sliced);
      String title;
      if (item.alias() != null) {
        title = reader.text(item.alias().stop);
        aliases.define(title, node);
      } else if (reader.session().caller().iotdbTitles()) {
        boolean isName =
            written.op() == Node.Op.NAME && item.stop.getType() != TableSqlParser.CLOSE;
        title = isName ? reader.text(item.stop) : "_col" + items.size();
      } else {
        title = node.isCall(Slices.SLICE) ? written.text() : Titles.of(node, items.size());
      }
      items.add(new Clauses.Item(node, title));
    }
    if (items.size() > MAX_COLUMNS) {
      throw Refusals.limit("The select list passes the limit of " + MAX_COLUMNS + " columns");
    }
  }

  private void addAll(ItemContext star) {
    String table = star.name() == null ? null : TableName.fold(reader.name(star.name()));
    List<Field> fields =
        from.fields().stream()
            .filter(field -> table == null ? !field.hidden() : field.tables().indexOf(table) == 0)
            .toList();
    fields =
        fields.isEmpty() && table != null
            ? from.fields().stream().filter(field -> field.tables().contains(table)).toList()
            : fields;
    if (fields.isEmpty()) {
      throw invalid("A star selects the columns of the table after FROM, and that is not named");
    }
    fields.forEach(field -> items.add(new Clauses.Item(field.node(), field.name())));
  }

  /**
   * A name that is both a column and an alias means the column; unless the alias is a bin of time,
   * or could then not be computed from the keys.
   */
  private Node groupKey(Node node, List<Node> keys) {
    Node alias = aliases.alias(node);
    boolean aliasFirst =
        alias != null
            && !Clauses.hasAggregate(alias)
            && (alias.has(part -> BinCalls.input(part).isPresent())
                || !follows(
                    alias,
                    keys.stream()
                        .map(key -> isPosition(key) ? item(key, "GROUP BY") : aliases.resolve(key))
                        .toList()));
    return isPosition(node) ? item(node, "GROUP BY") : aliases.resolve(node, name -> aliasFirst);
  }

  private static boolean follows(Node node, List<Node> keys) {
    return keys.contains(node)
        || (node.op() != Node.Op.COLUMN
            && node.args().stream().allMatch(arg -> follows(arg, keys)));
  }

  private Clauses.Order sortKey(SortKeyContext key) {
    Node node = written(key.expression());
    Node named =
        node.op() == Node.Op.NAME && node.detail() == null && aliases.alias(node) == null
            ? titled(node.text())
            : null;
    Node resolved =
        named != null
            ? named
            : isPosition(node)
                ? item(node, "ORDER BY")
                : aliases.resolve(node, name -> node.op() == Node.Op.NAME);
    return Clauses.Order.of(reader, key, resolved);
  }

  /** Returns the one selected column of a name, which tables that are joined may share. */
  private @Nullable Node titled(String name) {
    List<Node> found =
        from.stored() != null
            ? List.of()
            : items.stream()
                .map(Clauses.Item::node)
                .filter(node -> node.op() == Node.Op.COLUMN && node.text().equalsIgnoreCase(name))
                .distinct()
                .toList();
    return found.size() == 1 ? found.get(0) : null;
  }

  private static boolean isPosition(Node node) {
    return node.isLiteral(Constant.Kind.INTEGER);
  }

  private Node item(Node position, String what) {
    long number = reader.args().literals().integer(position.detail(Constant.class), "position");
    return items.get(Clauses.position(number, items.size(), what)).node();
  }

  private Node written(ExpressionContext context) {
    return GapfillRules.written(expressions.expression(context), false);
  }

  private static List<ExpressionContext> list(@Nullable ExpressionsContext list) {
    return list == null ? List.of() : list.expression();
  }
}
