package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.Types;
import io.infill.fill.group.SetKind;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Filter;
import io.infill.fill.plan.Plan.Given;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Plan.ScanTable;
import io.infill.fill.plan.Plan.SetOperation;
import io.infill.fill.plan.Plan.Sort;
import io.infill.fill.plan.Planned;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCaches;
import io.infill.fill.table.TableCatalog;
import io.infill.fill.table.TableName;
import io.infill.fill.text.ValueText;
import io.infill.sql.bind.Binder;
import io.infill.sql.run.Execution;
import io.infill.sql.table.grammar.TableSqlParser.ColumnListContext;
import io.infill.sql.table.grammar.TableSqlParser.CombinationContext;
import io.infill.sql.table.grammar.TableSqlParser.JoinContext;
import io.infill.sql.table.grammar.TableSqlParser.JoinedContext;
import io.infill.sql.table.grammar.TableSqlParser.NamedContext;
import io.infill.sql.table.grammar.TableSqlParser.NestedContext;
import io.infill.sql.table.grammar.TableSqlParser.QueryContext;
import io.infill.sql.table.grammar.TableSqlParser.RelationContext;
import io.infill.sql.table.grammar.TableSqlParser.SelectContext;
import io.infill.sql.table.grammar.TableSqlParser.SourceContext;
import io.infill.sql.table.grammar.TableSqlParser.SubqueryContext;
import io.infill.sql.table.grammar.TableSqlParser.TableNameContext;
import io.infill.sql.table.grammar.TableSqlParser.TailContext;
import io.infill.sql.table.grammar.TableSqlParser.TermContext;
import io.infill.sql.table.grammar.TableSqlParser.WithContext;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/**
 * Plans the queries of one statement on tables: their WITH, their FROM and their set operations.
 */
public final class QueryPlanner {
  private static final int MAX_RELATIONS = 256;

  /** A query that WITH names, and those that were named before it. */
  record Named(NamedContext query, @Nullable Named earlier) {}

  final Execution run;
  final Reader reader;
  private int relations;

  public QueryPlanner(Execution run, Reader reader) {
    this.run = run;
    this.reader = reader;
  }

  public Planned plan(QueryContext query) {
    Relation result = query(query, null, false);
    return new Planned(result.plan(), result.titles(), false);
  }

  public Plan plan(SourceContext source) {
    return source(source, null).exact().plan();
  }

  private Relation source(SourceContext source, @Nullable Named named) {
    return source.query() == null ? paths(source) : query(source.query(), named, true);
  }

  /** The rows of a query that is {@code nested} keep what tells their series apart. */
  private Relation query(QueryContext query, @Nullable Named outer, boolean nested) {
    Named named = with(query.with(), outer);
    SelectContext select = query.term().select();
    return select != null && query.tail().combination().isEmpty()
        ? select(select, query.tail(), named, null).plan(nested)
        : whole(combine(term(query.term(), named), query.tail(), named), query.tail(), named)
            .plan(nested);
  }

  /** Reads a subquery, whose names may reach those of the query around it. */
  SelectPlanner subquery(SubqueryContext subquery, @Nullable Named outer, Names around) {
    NestedContext query = subquery.nested();
    if (query == null) {
      return whole(paths(subquery), null, outer);
    }
    Named named = with(query.with(), outer);
    return query.tail().combination().isEmpty()
        ? select(query.select(), query.tail(), named, around)
        : whole(
            combine(select(query.select(), null, named, around).plan(false), query.tail(), named),
            query.tail(),
            named);
  }

  private @Nullable Named with(@Nullable WithContext with, @Nullable Named outer) {
    Named named = outer;
    Set<String> seen = new HashSet<>();
    for (NamedContext each : with == null ? List.<NamedContext>of() : with.named()) {
      if (!seen.add(TableName.fold(reader.name(each)))) {
        throw invalid("WITH names " + ValueText.shown(reader.name(each)) + " twice");
      }
      named = new Named(each, named);
    }
    return named;
  }

  private SelectPlanner select(
      SelectContext select,
      @Nullable TailContext tail,
      @Nullable Named named,
      @Nullable Names around) {
    count();
    Relation from = null;
    for (JoinedContext joined : select.joined()) {
      Relation rows = relation(joined.relation(), named);
      for (JoinContext join : joined.join()) {
        rows = new Joins(this, rows, relation(join.relation(), named)).as(join);
      }
      from = from == null ? rows : new Joins(this, from, rows).cross();
    }
    ClauseReader clauses =
        new ClauseReader(
            reader,
            from == null ? new Relation(Given.ONE_ROW, List.of(), null) : from,
            around,
            select.namedWindow());
    return new SelectPlanner(
        this,
        clauses.select(select, tail == null ? List.of() : tail.sortKey()),
        select.sampling(),
        tail,
        clauses.names(),
        named);
  }

  private SelectPlanner whole(Relation rows, @Nullable TailContext tail, @Nullable Named named) {
    ClauseReader clauses = new ClauseReader(reader, rows, null, List.of());
    return new SelectPlanner(
        this,
        clauses.everything(tail == null ? List.of() : tail.sortKey()),
        List.of(),
        tail,
        clauses.names(),
        named);
  }

  private Relation term(TermContext term, @Nullable Named named) {
    return term.select() != null
        ? select(term.select(), null, named, null).plan(true)
        : source(term.source(), named);
  }

  /** INTERSECT binds tighter than the others. */
  private Relation combine(Relation first, TailContext tail, @Nullable Named named) {
    List<Relation> terms = new ArrayList<>(List.of(first));
    List<CombinationContext> between = new ArrayList<>();
    for (CombinationContext each : tail.combination()) {
      Relation next = term(each.term(), named);
      if (each.INTERSECT() != null) {
        next = combine(terms.remove(terms.size() - 1), each, next);
      } else {
        between.add(each);
      }
      terms.add(next);
    }
    Relation result = terms.get(0);
    for (int i = 0; i < between.size(); i++) {
      result = combine(result, between.get(i), terms.get(i + 1));
    }
    return result;
  }

  private Relation combine(Relation left, CombinationContext how, Relation right) {
    SetKind kind = SetKind.valueOf(reader.text(how.operator).toUpperCase(Locale.ROOT));
    int width = left.fields().size();
    if (width != right.fields().size()) {
      throw invalid(
          "The sides of %s must have the same number of columns, but have %d and %d"
              .formatted(kind, width, right.fields().size()));
    }
    Types types = Binder.ofConstants(run).types();
    List<Expr> lefts = new ArrayList<>();
    List<Expr> rights = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      List<Expr> both = types.unite(List.of(column(left.plan(), i), column(right.plan(), i)));
      lefts.add(both.get(0));
      rights.add(both.get(1));
    }
    Plan plan =
        new SetOperation(
            Project.of(left.plan(), lefts),
            Project.of(right.plan(), rights),
            kind,
            how.ALL() != null);
    List<Field> fields = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      Origin own = left.fields().get(i).origin();
      List<Integer> keys = Lists.joined(own.keys(), right.fields().get(i).origin().keys());
      fields.add(
          left.fields()
              .get(i)
              .from(new Origin(own.times(), keys.stream().distinct().toList()).within(width)));
    }
    return new Relation(plan, fields, null);
  }

  /** A column that is a written NULL takes the type of the other side. */
  private static Expr column(Plan plan, int index) {
    return isUntyped(plan, index) ? Literal.NULL : plan.slot(index);
  }

  private static boolean isUntyped(Plan plan, int index) {
    if (plan instanceof Project project) {
      Expr value = project.exprs().get(index);
      return value instanceof Slot slot
          ? isUntyped(project.input(), slot.index())
          : Literal.isUntyped(value);
    }
    return (plan instanceof Sort || plan instanceof Filter)
        && isUntyped(((Plan.OfInput) plan).input(), index);
  }

  private Relation relation(RelationContext relation, @Nullable Named named) {
    count();
    Relation rows =
        relation.source() != null
            ? source(relation.source(), named)
            : reader.args().at(Reader.index(relation), () -> table(relation.tableName(), named));
    return relation.alias() == null
        ? rows
        : rows.named(reader.text(relation.alias().stop), names(relation.columnList()));
  }

  private List<String> names(@Nullable ColumnListContext list) {
    return list == null ? List.of() : reader.names(list);
  }

  private Relation table(TableNameContext written, @Nullable Named named) {
    for (Named each = written.DOT() == null ? named : null; each != null; each = each.earlier) {
      if (reader.name(each.query).equalsIgnoreCase(reader.name(written))) {
        return source(each.query.source(), each.earlier)
            .named(reader.name(written), names(each.query.columnList()));
      }
    }
    TableName name = reader.table(written);
    Optional<Table> listed = ListedTable.definition(name);
    if (listed.isPresent()) {
      return Relation.of(
          ListedTable.rows(
              new TableCatalog(run.snapshot()), listed.get(), run.database().precision()),
          listed.get());
    }
    return stored(run, name);
  }

  /** Returns the rows of a table that must exist. The plan holds while its definition does. */
  static Relation stored(Execution run, TableName name) {
    TableCaches caches = TableCaches.of(run.database());
    Table table =
        run.dependOn(snapshot -> caches.find(snapshot, name))
            .orElseThrow(() -> new TableCatalog(run.snapshot()).noSuchTable(name));
    return Relation.of(new ScanTable(table), table);
  }

  /** Plans the query on paths that a rule holds as one token. Its time is a column called Time. */
  private Relation paths(ParserRuleContext holder) {
    Planned query = reader.paths().apply(run, reader.args().tokens().part(Reader.index(holder)));
    List<String> titles =
        query.hasTime() ? Lists.joined(List.of("Time"), query.titles()) : query.titles();
    int first = query.hasTime() ? 1 : 0;
    Origin origin =
        Origin.at(first - 1, IntStream.range(first, first + query.names()).boxed().toList());
    return Relation.of(query.plan(), titles, first - 1, column -> origin);
  }

  /** WITH plans a query anew for each use, so a short text could make a vast plan. */
  private void count() {
    if (++relations > 2 * MAX_RELATIONS) {
      throw Refusals.limit(
          "The query passes the limit of " + MAX_RELATIONS + " tables and subqueries");
    }
  }
}
