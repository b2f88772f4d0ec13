package io.infill.sql.path;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.sql.bind.FillClause;
import io.infill.sql.bind.FillOption;
import io.infill.sql.path.grammar.PathSqlParser;
import io.infill.sql.path.grammar.PathSqlParser.AlignByContext;
import io.infill.sql.path.grammar.PathSqlParser.ByLevelContext;
import io.infill.sql.path.grammar.PathSqlParser.BySegmentsContext;
import io.infill.sql.path.grammar.PathSqlParser.ByTagsContext;
import io.infill.sql.path.grammar.PathSqlParser.ByWindowsContext;
import io.infill.sql.path.grammar.PathSqlParser.ClauseContext;
import io.infill.sql.path.grammar.PathSqlParser.EveryContext;
import io.infill.sql.path.grammar.PathSqlParser.ExpressionContext;
import io.infill.sql.path.grammar.PathSqlParser.FillContext;
import io.infill.sql.path.grammar.PathSqlParser.GroupByContext;
import io.infill.sql.path.grammar.PathSqlParser.GroupingContext;
import io.infill.sql.path.grammar.PathSqlParser.HavingContext;
import io.infill.sql.path.grammar.PathSqlParser.InterpolateContext;
import io.infill.sql.path.grammar.PathSqlParser.ItemContext;
import io.infill.sql.path.grammar.PathSqlParser.MethodContext;
import io.infill.sql.path.grammar.PathSqlParser.OrderByContext;
import io.infill.sql.path.grammar.PathSqlParser.SelectContext;
import io.infill.sql.path.grammar.PathSqlParser.SortKeyContext;
import io.infill.sql.path.grammar.PathSqlParser.TypedMethodContext;
import io.infill.sql.path.query.GridClause;
import io.infill.sql.path.query.RowsClause;
import io.infill.sql.path.query.SegmentClause;
import io.infill.sql.path.query.SelectInto;
import io.infill.sql.path.query.SelectLast;
import io.infill.sql.path.query.SelectStatement;
import io.infill.sql.path.query.Where;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Indexes;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** Turns the parse tree of one SELECT into a statement. Clauses come in any order, each once. */
final class SelectBuilder {
  private final Tokens tokens;
  private final Map<String, Integer> clauses = new LinkedHashMap<>();
  private RowsClause rows = new RowsClause.Stored();
  private @Nullable FillClause fill;
  private List<SortKeyContext> sortKeys = List.of();
  private List<Integer> levels = List.of();
  private List<Integer> tags = List.of();
  private @Nullable ExpressionContext having;
  private boolean byDevice;

  SelectBuilder(Tokens tokens) {
    this.tokens = tokens;
  }

  Statement.Read build(SelectContext select) {
    List<SelectStatement.Item> items = items(select);
    List<Integer> from = Indexes.ofPaths(select.paths());
    Where where = Where.of(select.where());
    for (ClauseContext clause : select.clause()) {
      add(clause);
    }
    Page page = new Page(after("LIMIT"), after("OFFSET"));
    if (select.LAST() != null) {
      return last(select, items, from, where, page);
    }
    if (fill != null && rows instanceof GridClause) {
      throw tokens.syntaxError(after("FILL") - 1, "WITH INTERPOLATE takes no FILL");
    }
    Page columns = new Page(after("SLIMIT"), after("SOFFSET"));
    if ((!levels.isEmpty() || !tags.isEmpty())
        && (byDevice || rows instanceof SegmentClause || (!levels.isEmpty() && !tags.isEmpty()))) {
      throw tokens.unsupported(
          after("GROUP") - 1,
          "GROUP BY LEVEL or TAGS with ALIGN BY DEVICE, runs of rows or each other");
    }
    SelectStatement query =
        new SelectStatement(
            items, from, where, rows, levels, tags, having, fill, sortKeys, byDevice, columns,
            page);
    if (select.INTO() != null
        && (!tags.isEmpty() || clauses.containsKey("SLIMIT") || clauses.containsKey("SOFFSET"))) {
      throw tokens.unsupported(
          Indexes.of(select.INTO()), "SELECT INTO with SLIMIT, SOFFSET or GROUP BY TAGS");
    }
    return select.INTO() == null ? query : new SelectInto(query, select.target());
  }

  /** The time is always the first column, so naming it adds nothing. */
  private List<SelectStatement.Item> items(SelectContext select) {
    List<SelectStatement.Item> items = new ArrayList<>();
    for (ItemContext item : select.item()) {
      if (!isOneOf(item, PathSqlParser.TIME, PathSqlParser.TIMESTAMP)) {
        items.add(new SelectStatement.Item(item.expression(), Indexes.of(item.name())));
      }
    }
    if (items.isEmpty()) {
      throw tokens.syntaxError(Indexes.of(select.FROM()), "expected a series besides the time");
    }
    return List.copyOf(items);
  }

  /** Returns whether a rule is one token, of one of some types. */
  private static boolean isOneOf(ParserRuleContext rule, int... types) {
    return isOneToken(rule) && Arrays.stream(types).anyMatch(type -> type == rule.start.getType());
  }

  private static boolean isOneToken(ParserRuleContext rule) {
    return rule.start.getTokenIndex() == rule.stop.getTokenIndex();
  }

  private void add(GroupingContext grouping) {
    int start = Indexes.of(grouping);
    if (grouping instanceof ByWindowsContext windows) {
      setRows(start, windows(windows));
    } else if (grouping instanceof BySegmentsContext segments) {
      setRows(start, new SegmentClause(start, segments.expression()));
    } else if (!(grouping instanceof ByLevelContext ? levels : tags).isEmpty()) {
      throw tokens.syntaxError(start, tokens.text(start) + " is given twice");
    } else if (grouping instanceof ByLevelContext level) {
      levels = level.INTEGER().stream().map(Indexes::of).toList();
    } else if (grouping instanceof ByTagsContext keys) {
      tags = Indexes.ofEach(keys.names().name());
    }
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
      group.grouping().forEach(this::add);
    } else if (clause instanceof HavingContext test) {
      having = test.expression();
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

  private static RowsClause windows(ByWindowsContext group) {
    return new RowsClause.GroupBy(
        Indexes.of(group.range().constant(0)),
        Indexes.of(group.range().constant(1)),
        group.range().OPEN() != null,
        Indexes.of(group.constant(0)),
        Indexes.of(group.constant(1)));
  }

  private static FillClause fill(FillContext fill) {
    List<FillClause.Written> methods = new ArrayList<>();
    if (fill.method() != null) {
      methods.add(method(ABSENT, fill.method()));
    }
    for (TypedMethodContext typed : fill.typedMethod()) {
      methods.add(method(Indexes.of(typed), typed.method()));
    }
    return new FillClause(List.copyOf(methods));
  }

  private static FillClause.Written method(int type, MethodContext method) {
    List<FillOption> options =
        method.fillOption().stream()
            .map(each -> FillOption.of(Indexes.of(each), each.stop.getTokenIndex()))
            .toList();
    return new FillClause.Written(
        type, Indexes.of(method.WORD()), Indexes.ofEach(method.constant()), options);
  }

  private Statement.Read last(
      SelectContext select,
      List<SelectStatement.Item> items,
      List<Integer> from,
      Where where,
      Page page) {
    if (select.INTO() != null) {
      throw tokens.unsupported(Indexes.of(select.INTO()), "INTO in SELECT LAST");
    }
    clauses.forEach(
        (name, start) -> {
          if (!List.of("ORDER", "LIMIT", "OFFSET").contains(name)) {
            throw tokens.unsupported(start, name + " in SELECT LAST");
          }
        });
    List<SelectLast.Item> names = new ArrayList<>();
    for (SelectStatement.Item item : items) {
      int start = Indexes.of(item.expression());
      boolean bracketed =
          item.expression().stop.getTokenIndex() == start + 2
              && tokens.kind(start) == TokenKind.OPEN;
      if (!isOneToken(item.expression()) && !bracketed) {
        throw tokens.unsupported(start, "A function or an operator in SELECT LAST");
      }
      names.add(new SelectLast.Item(bracketed ? start + 1 : start, item.alias()));
    }
    List<SelectLast.SortKey> order = new ArrayList<>();
    for (SortKeyContext key : sortKeys) {
      boolean byTime = isOneOf(key.expression(), PathSqlParser.TIME, PathSqlParser.TIMESTAMP);
      if (!(byTime || isOneOf(key.expression(), PathSqlParser.TIMESERIES)) || order.size() == 2) {
        throw tokens.unsupported(Indexes.of(key), "This sort key in SELECT LAST");
      }
      order.add(new SelectLast.SortKey(byTime, key.DESC() != null));
    }
    return new SelectLast(names, from, where, List.copyOf(order), page);
  }

  /** Returns the token after the word that starts a clause. */
  private int after(String clause) {
    Integer start = clauses.get(clause);
    return start == null ? ABSENT : start + 1;
  }
}
