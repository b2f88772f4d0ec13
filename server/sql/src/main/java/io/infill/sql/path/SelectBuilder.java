package io.infill.sql.path;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.sql.path.grammar.PathSqlParser.AlignByContext;
import io.infill.sql.path.grammar.PathSqlParser.ClauseContext;
import io.infill.sql.path.grammar.PathSqlParser.ColumnContext;
import io.infill.sql.path.grammar.PathSqlParser.EveryContext;
import io.infill.sql.path.grammar.PathSqlParser.FillContext;
import io.infill.sql.path.grammar.PathSqlParser.GroupByContext;
import io.infill.sql.path.grammar.PathSqlParser.InterpolateContext;
import io.infill.sql.path.grammar.PathSqlParser.ItemContext;
import io.infill.sql.path.grammar.PathSqlParser.MethodContext;
import io.infill.sql.path.grammar.PathSqlParser.OrderByContext;
import io.infill.sql.path.grammar.PathSqlParser.SelectContext;
import io.infill.sql.path.grammar.PathSqlParser.SortKeyContext;
import io.infill.sql.path.grammar.PathSqlParser.TypedMethodContext;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Tokens;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the parse tree of one SELECT into a statement. Clauses come in any order, each once. */
final class SelectBuilder {
  private final Tokens tokens;
  private final Map<String, Integer> clauses = new LinkedHashMap<>();
  private RowsClause rows = new RowsClause.Stored();
  private @Nullable FillClause fill;
  private List<SortKeyContext> sortKeys = List.of();
  private boolean byDevice;

  SelectBuilder(Tokens tokens) {
    this.tokens = tokens;
  }

  Statement.Read build(SelectContext select) {
    List<Item> items = items(select);
    List<Integer> from = Indexes.ofPaths(select.paths());
    Where where = new WhereBuilder(tokens).build(select.where());
    for (ClauseContext clause : select.clause()) {
      add(clause);
    }
    Page page = new Page(after("LIMIT"), after("OFFSET"));
    if (select.LAST() != null) {
      return last(items, from, where, page);
    }
    if (fill != null && rows instanceof GridClause) {
      throw tokens.syntaxError(after("FILL") - 1, "WITH INTERPOLATE takes no FILL");
    }
    Page columns = new Page(after("SLIMIT"), after("SOFFSET"));
    return new SelectStatement(items, from, where, rows, fill, layout(), columns, page);
  }

  /** The time is always the first column, so naming it adds nothing. */
  private List<Item> items(SelectContext select) {
    List<Item> items = new ArrayList<>();
    for (ItemContext item : select.item()) {
      List<Item.Call> calls = new ArrayList<>();
      ColumnContext column = item.column();
      for (; column.column() != null; column = column.column()) {
        calls.add(new Item.Call(Indexes.of(column), Indexes.of(column.name())));
      }
      if (column.TIME() == null && column.TIMESTAMP() == null) {
        items.add(new Item(Indexes.of(column), List.copyOf(calls), Indexes.of(item.name())));
      } else if (!calls.isEmpty() || item.AS() != null) {
        throw tokens.unsupported(Indexes.of(column), "The time in a function or under an alias");
      }
    }
    if (items.isEmpty()) {
      throw tokens.syntaxError(Indexes.of(select.FROM()), "expected a series besides the time");
    }
    return List.copyOf(items);
  }

  private void add(ClauseContext clause) {
    int start = Indexes.of(clause);
    String name =
        clause instanceof AlignByContext ? "ALIGN" : tokens.text(start).toUpperCase(Locale.ROOT);
    if (clauses.put(name, start) != null) {
      throw tokens.syntaxError(start, name + " is given twice");
    }
    if (clause instanceof EveryContext every) {
      setRows(start, new RowsClause.Every(Indexes.of(every.constant())));
    } else if (clause instanceof GroupByContext group) {
      setRows(start, windows(group));
    } else if (clause instanceof InterpolateContext grid) {
      setRows(
          start,
          new GridClause(
              Indexes.of(grid.constant()),
              Indexes.of(grid.WORD()),
              Indexes.ofEach(grid.gridOption())));
    } else if (clause instanceof FillContext written) {
      fill = fill(written);
    } else if (clause instanceof OrderByContext order) {
      sortKeys = order.sortKey();
    } else if (clause instanceof AlignByContext align) {
      byDevice = align.DEVICE() != null;
    }
  }

  private void setRows(int start, RowsClause clause) {
    if (!(rows instanceof RowsClause.Stored)) {
      throw tokens.syntaxError(start, "a query takes only one of EVERY, GROUP BY and INTERPOLATE");
    }
    rows = clause;
  }

  private static RowsClause windows(GroupByContext group) {
    return new RowsClause.GroupBy(
        Indexes.of(group.range().constant(0)),
        Indexes.of(group.range().constant(1)),
        group.range().OPEN() != null,
        Indexes.of(group.constant(0)),
        Indexes.of(group.constant(1)));
  }

  private static FillClause fill(FillContext fill) {
    List<FillClause.Method> methods = new ArrayList<>();
    if (fill.method() != null) {
      methods.add(method(ABSENT, fill.method()));
    }
    for (TypedMethodContext typed : fill.typedMethod()) {
      methods.add(method(Indexes.of(typed), typed.method()));
    }
    return new FillClause(List.copyOf(methods));
  }

  private static FillClause.Method method(int type, MethodContext method) {
    List<Integer> constants = Indexes.ofEach(method.constant());
    int ranges = constants.size() - (method.gap == null ? 0 : 1);
    return new FillClause.Method(
        type, Indexes.of(method.WORD()), constants.subList(0, ranges), Indexes.of(method.gap));
  }

  private SelectStatement.Layout layout() {
    boolean latestFirst = false;
    boolean lastDeviceFirst = false;
    for (int i = 0; i < sortKeys.size(); i++) {
      SortKeyContext key = sortKeys.get(i);
      if (key.TIMESERIES() != null || (key.DEVICE() != null && !byDevice)) {
        String needs =
            key.DEVICE() == null ? "TIMESERIES needs SELECT LAST" : "DEVICE needs ALIGN BY DEVICE";
        throw tokens.syntaxError(Indexes.of(key), "ORDER BY " + needs);
      } else if (i > 0 && (key.DEVICE() != null || sortKeys.get(i - 1).DEVICE() == null)) {
        throw tokens.unsupported(Indexes.of(key), "An order other than by DEVICE, then by TIME,");
      } else if (key.DEVICE() != null) {
        lastDeviceFirst = key.DESC() != null;
      } else {
        latestFirst = key.DESC() != null;
      }
    }
    return new SelectStatement.Layout(byDevice, lastDeviceFirst, latestFirst);
  }

  private Statement.Read last(List<Item> items, List<Integer> from, Where where, Page page) {
    clauses.forEach(
        (name, start) -> {
          if (!List.of("ORDER", "LIMIT", "OFFSET").contains(name)) {
            throw tokens.unsupported(start, name + " in SELECT LAST");
          }
        });
    for (Item item : items) {
      if (!item.calls().isEmpty()) {
        throw tokens.unsupported(item.calls().get(0).function(), "A function in SELECT LAST");
      }
    }
    List<SelectLast.SortKey> order = new ArrayList<>();
    for (SortKeyContext key : sortKeys) {
      if (key.DEVICE() != null || order.size() == 2) {
        throw tokens.unsupported(Indexes.of(key), "This sort key in SELECT LAST");
      }
      order.add(new SelectLast.SortKey(key.TIMESERIES() == null, key.DESC() != null));
    }
    return new SelectLast(items, from, where, List.copyOf(order), page);
  }

  /** Returns the token after the word that starts a clause. */
  private int after(String clause) {
    Integer start = clauses.get(clause);
    return start == null ? ABSENT : start + 1;
  }
}
