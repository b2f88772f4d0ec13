package io.infill.sql.path;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.fill.mark.MarkNote;
import io.infill.sql.path.command.About;
import io.infill.sql.path.command.AlterSeries;
import io.infill.sql.path.command.CreateSeries;
import io.infill.sql.path.command.Databases;
import io.infill.sql.path.command.Definition;
import io.infill.sql.path.command.InsertPoints;
import io.infill.sql.path.command.Pairs;
import io.infill.sql.path.command.Removals;
import io.infill.sql.path.command.SchemaFilter;
import io.infill.sql.path.command.SeriesListings;
import io.infill.sql.path.command.TreeListings;
import io.infill.sql.path.command.Upkeep;
import io.infill.sql.path.grammar.PathSqlParser.AddContext;
import io.infill.sql.path.grammar.PathSqlParser.AlterContext;
import io.infill.sql.path.grammar.PathSqlParser.AlterationContext;
import io.infill.sql.path.grammar.PathSqlParser.CompactContext;
import io.infill.sql.path.grammar.PathSqlParser.CountContext;
import io.infill.sql.path.grammar.PathSqlParser.CountDatabasesContext;
import io.infill.sql.path.grammar.PathSqlParser.CountDevicesContext;
import io.infill.sql.path.grammar.PathSqlParser.CountNodesContext;
import io.infill.sql.path.grammar.PathSqlParser.CountSeriesContext;
import io.infill.sql.path.grammar.PathSqlParser.CreateAlignedContext;
import io.infill.sql.path.grammar.PathSqlParser.CreateDatabaseContext;
import io.infill.sql.path.grammar.PathSqlParser.CreateSeriesContext;
import io.infill.sql.path.grammar.PathSqlParser.DefinitionContext;
import io.infill.sql.path.grammar.PathSqlParser.DeleteContext;
import io.infill.sql.path.grammar.PathSqlParser.DropDatabaseContext;
import io.infill.sql.path.grammar.PathSqlParser.DropSeriesContext;
import io.infill.sql.path.grammar.PathSqlParser.ExplainGapsContext;
import io.infill.sql.path.grammar.PathSqlParser.FilterContext;
import io.infill.sql.path.grammar.PathSqlParser.FlushContext;
import io.infill.sql.path.grammar.PathSqlParser.GapsContext;
import io.infill.sql.path.grammar.PathSqlParser.InsertContext;
import io.infill.sql.path.grammar.PathSqlParser.MarkBadContext;
import io.infill.sql.path.grammar.PathSqlParser.MarkOffContext;
import io.infill.sql.path.grammar.PathSqlParser.PageContext;
import io.infill.sql.path.grammar.PathSqlParser.PairContext;
import io.infill.sql.path.grammar.PathSqlParser.PairsContext;
import io.infill.sql.path.grammar.PathSqlParser.QueryContext;
import io.infill.sql.path.grammar.PathSqlParser.RemoveContext;
import io.infill.sql.path.grammar.PathSqlParser.RenameContext;
import io.infill.sql.path.grammar.PathSqlParser.ResetContext;
import io.infill.sql.path.grammar.PathSqlParser.SetTtlContext;
import io.infill.sql.path.grammar.PathSqlParser.ShowAboutContext;
import io.infill.sql.path.grammar.PathSqlParser.ShowChildrenContext;
import io.infill.sql.path.grammar.PathSqlParser.ShowContext;
import io.infill.sql.path.grammar.PathSqlParser.ShowDatabasesContext;
import io.infill.sql.path.grammar.PathSqlParser.ShowDevicesContext;
import io.infill.sql.path.grammar.PathSqlParser.ShowGapsContext;
import io.infill.sql.path.grammar.PathSqlParser.ShowMarksContext;
import io.infill.sql.path.grammar.PathSqlParser.ShowSeriesContext;
import io.infill.sql.path.grammar.PathSqlParser.ShowTtlContext;
import io.infill.sql.path.grammar.PathSqlParser.SnapshotContext;
import io.infill.sql.path.grammar.PathSqlParser.UnmarkContext;
import io.infill.sql.path.grammar.PathSqlParser.UnsetTtlContext;
import io.infill.sql.path.grammar.PathSqlParser.UpsertContext;
import io.infill.sql.path.grammar.PathSqlParserBaseVisitor;
import io.infill.sql.path.query.PathInquiry;
import io.infill.sql.path.query.PathMarks;
import io.infill.sql.path.query.SelectInto;
import io.infill.sql.path.query.Where;
import io.infill.sql.run.Explain;
import io.infill.sql.run.InquiryKind;
import io.infill.sql.run.MarkVerb;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Indexes;
import io.infill.sql.syntax.Tokens;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a parse tree into a statement. */
final class PathStatements extends PathSqlParserBaseVisitor<Statement> {
  private final Tokens tokens;

  PathStatements(Tokens tokens) {
    this.tokens = tokens;
  }

  @Override
  public Statement visitQuery(QueryContext query) {
    Statement.Read select = new SelectBuilder(tokens).build(query.select());
    if (query.EXPLAIN() != null && select instanceof SelectInto) {
      throw tokens.unsupported(0, "EXPLAIN of SELECT INTO");
    }
    return query.EXPLAIN() == null ? select : new Explain(select, query.ANALYZE() != null);
  }

  @Override
  public Statement visitExplainGaps(ExplainGapsContext explain) {
    return new Explain(gaps(explain.gaps()), explain.ANALYZE() != null);
  }

  @Override
  public Statement visitShow(ShowContext show) {
    return visit(show.shown());
  }

  @Override
  public Statement visitCount(CountContext count) {
    return visit(count.counted());
  }

  @Override
  public Statement visitInsert(InsertContext insert) {
    List<Integer> columns = Indexes.ofEach(insert.names().name());
    int timeColumn = ABSENT;
    for (int i = 0; i < columns.size(); i++) {
      if (tokens.is(columns.get(i), "TIME") || tokens.is(columns.get(i), "TIMESTAMP")) {
        if (timeColumn != ABSENT) {
          throw tokens.syntaxError(columns.get(i), "there are two time columns");
        }
        timeColumn = i;
      }
    }
    if (columns.size() == 1 && timeColumn == 0) {
      throw tokens.syntaxError(columns.get(0) + 1, "expected a measurement besides the time");
    }
    return new InsertPoints(
        Indexes.of(insert.ROOT_PATH()),
        columns,
        timeColumn,
        insert.ALIGNED() != null,
        Indexes.of(insert.ROW_LIST()));
  }

  @Override
  public Statement visitDelete(DeleteContext delete) {
    return new Removals.Delete(Indexes.ofPaths(delete.paths()), Where.of(delete.where()));
  }

  @Override
  public Statement visitMarkBad(MarkBadContext mark) {
    return new PathMarks(
        new MarkVerb(MarkNote.Kind.BAD, Indexes.of(mark.STRING())),
        Indexes.ofPaths(mark.paths()),
        List.of(),
        Where.of(mark.where()));
  }

  @Override
  public Statement visitMarkOff(MarkOffContext mark) {
    return new PathMarks(
        new MarkVerb(MarkNote.Kind.OFF, Indexes.of(mark.STRING())),
        Indexes.ofPaths(mark.paths()),
        Indexes.ofEach(mark.constant()),
        Where.of(null));
  }

  @Override
  public Statement visitUnmark(UnmarkContext unmark) {
    return new PathMarks(
        new MarkVerb(MarkNote.Kind.UNMARK, ABSENT),
        Indexes.ofPaths(unmark.paths()),
        List.of(),
        Where.of(unmark.where()));
  }

  @Override
  public Statement visitShowMarks(ShowMarksContext show) {
    return new PathMarks.Shown(
        show.BAD() != null,
        Indexes.ofPaths(show.paths()),
        Where.of(show.where()),
        page(show.page()));
  }

  @Override
  public Statement visitDropSeries(DropSeriesContext drop) {
    return new Removals.DropSeries(Indexes.ofPaths(drop.paths()));
  }

  @Override
  public Statement visitDropDatabase(DropDatabaseContext drop) {
    return new Removals.DropDatabases(Indexes.ofPaths(drop.paths()), drop.IF() != null);
  }

  @Override
  public Statement visitCreateDatabase(CreateDatabaseContext create) {
    return new Databases.Create(
        Indexes.of(create.ROOT_PATH()), create.IF() != null, pairs(create.pairs()));
  }

  @Override
  public Statement visitCreateSeries(CreateSeriesContext create) {
    return new CreateSeries(
        Indexes.of(create.ROOT_PATH()), List.of(), List.of(definition(create.definition())));
  }

  @Override
  public Statement visitCreateAligned(CreateAlignedContext create) {
    return new CreateSeries(
        Indexes.of(create.ROOT_PATH()),
        Indexes.ofEach(create.name()),
        create.definition().stream().map(PathStatements::definition).toList());
  }

  @Override
  public Statement visitAlter(AlterContext alter) {
    return new AlterSeries(Indexes.of(alter.ROOT_PATH()), alteration(alter.alteration()));
  }

  @Override
  public Statement visitSetTtl(SetTtlContext set) {
    return new Databases.SetTtl(Indexes.ofPaths(set.paths()), Indexes.of(set.constant()));
  }

  @Override
  public Statement visitUnsetTtl(UnsetTtlContext unset) {
    return new Databases.SetTtl(Indexes.ofPaths(unset.paths()), ABSENT);
  }

  @Override
  public Statement visitFlush(FlushContext flush) {
    return new Upkeep.Flush(Indexes.ofPaths(flush.paths()));
  }

  @Override
  public Statement visitCompact(CompactContext compact) {
    return new Upkeep.Compact();
  }

  @Override
  public Statement visitSnapshot(SnapshotContext snapshot) {
    return new Upkeep.Backup(Indexes.of(snapshot.STRING()));
  }

  @Override
  public Statement visitShowGaps(ShowGapsContext show) {
    return gaps(show.gaps());
  }

  @Override
  public Statement visitShowSeries(ShowSeriesContext show) {
    return new SeriesListings.Show(
        Indexes.of(show.ROOT_PATH()), filter(show.filter()), page(show.page()));
  }

  @Override
  public Statement visitCountSeries(CountSeriesContext count) {
    return new SeriesListings.Count(
        Indexes.of(count.ROOT_PATH()), filter(count.filter()), Indexes.of(count.constant()));
  }

  @Override
  public Statement visitShowDevices(ShowDevicesContext show) {
    return new TreeListings.ShowDevices(
        Indexes.of(show.ROOT_PATH()),
        show.database() != null,
        filter(show.filter()),
        page(show.page()));
  }

  @Override
  public Statement visitCountDevices(CountDevicesContext count) {
    return new TreeListings.CountDevices(Indexes.of(count.ROOT_PATH()));
  }

  @Override
  public Statement visitShowChildren(ShowChildrenContext show) {
    return new TreeListings.ShowChildren(
        Indexes.of(show.ROOT_PATH()), show.PATHS() != null, page(show.page()));
  }

  @Override
  public Statement visitCountNodes(CountNodesContext count) {
    return new TreeListings.CountNodes(Indexes.of(count.ROOT_PATH()), Indexes.of(count.constant()));
  }

  @Override
  public Statement visitShowDatabases(ShowDatabasesContext show) {
    return new Databases.Show(
        Indexes.of(show.ROOT_PATH()), show.DETAILS() != null, page(show.page()));
  }

  @Override
  public Statement visitCountDatabases(CountDatabasesContext count) {
    return new Databases.Count(Indexes.of(count.ROOT_PATH()));
  }

  @Override
  public Statement visitShowTtl(ShowTtlContext show) {
    return new Databases.ShowTtl(Indexes.ofPaths(show.paths()));
  }

  @Override
  public Statement visitShowAbout(ShowAboutContext show) {
    return show.VERSION() != null
        ? About.VERSION
        : show.FUNCTIONS() != null ? About.FUNCTIONS : About.DATANODES;
  }

  private Statement.Read gaps(GapsContext gaps) {
    return new PathInquiry(
        InquiryKind.at(tokens, Indexes.of(gaps)),
        Indexes.ofPaths(gaps.paths()),
        Indexes.of(gaps.longer),
        Indexes.of(gaps.at),
        Where.of(gaps.where()),
        page(gaps.page()));
  }

  private static Page page(PageContext page) {
    return new Page(Indexes.of(page.limit), Indexes.of(page.offset));
  }

  private static @Nullable SchemaFilter filter(@Nullable FilterContext filter) {
    return filter == null
        ? null
        : new SchemaFilter(
            Indexes.of(filter.key),
            filter.TAGS() != null,
            filter.CONTAINS() != null,
            Indexes.of(filter.value));
  }

  private static Definition definition(DefinitionContext definition) {
    return new Definition(
        Indexes.of(definition.alias),
        Indexes.of(definition.type()),
        pairs(definition.pair()),
        pairs(definition.labels().tags),
        pairs(definition.labels().attributes));
  }

  private static AlterSeries.Action alteration(AlterationContext alteration) {
    if (alteration instanceof RenameContext rename) {
      return new AlterSeries.Rename(Indexes.of(rename.name(0)), Indexes.of(rename.name(1)));
    } else if (alteration instanceof ResetContext reset) {
      return new AlterSeries.Reset(pairs(reset.pairs()));
    } else if (alteration instanceof RemoveContext remove) {
      return new AlterSeries.Remove(Indexes.ofEach(remove.names().name()));
    } else if (alteration instanceof AddContext add) {
      return new AlterSeries.Add(add.TAGS() != null, pairs(add.pairs()));
    }
    UpsertContext upsert = (UpsertContext) alteration;
    return new AlterSeries.Upsert(
        Indexes.of(upsert.name()), pairs(upsert.labels().tags), pairs(upsert.labels().attributes));
  }

  private static Pairs pairs(@Nullable PairsContext pairs) {
    return pairs(pairs == null ? List.of() : pairs.pair());
  }

  private static Pairs pairs(List<PairContext> pairs) {
    return new Pairs(Indexes.ofEach(pairs));
  }
}
