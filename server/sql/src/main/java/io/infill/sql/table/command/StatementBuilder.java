package io.infill.sql.table.command;

import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.fill.Rows;
import io.infill.fill.mark.MarkNote;
import io.infill.fill.mark.MarkWrite;
import io.infill.fill.plan.Planned;
import io.infill.fill.table.Edit;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCatalog;
import io.infill.fill.table.TableName;
import io.infill.fill.text.Choices;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Explain;
import io.infill.sql.run.MarkVerb;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.CachingParser;
import io.infill.sql.syntax.Indexes;
import io.infill.sql.syntax.Script;
import io.infill.sql.table.grammar.TableSqlParser.AddColumnContext;
import io.infill.sql.table.grammar.TableSqlParser.AlterDatabaseContext;
import io.infill.sql.table.grammar.TableSqlParser.AlterTableContext;
import io.infill.sql.table.grammar.TableSqlParser.AssignmentsContext;
import io.infill.sql.table.grammar.TableSqlParser.CommitContext;
import io.infill.sql.table.grammar.TableSqlParser.CreateDatabaseContext;
import io.infill.sql.table.grammar.TableSqlParser.CreateTableContext;
import io.infill.sql.table.grammar.TableSqlParser.DeleteContext;
import io.infill.sql.table.grammar.TableSqlParser.DescribeContext;
import io.infill.sql.table.grammar.TableSqlParser.DropDatabaseContext;
import io.infill.sql.table.grammar.TableSqlParser.DropTableContext;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.grammar.TableSqlParser.InquireContext;
import io.infill.sql.table.grammar.TableSqlParser.InsertContext;
import io.infill.sql.table.grammar.TableSqlParser.LoneContext;
import io.infill.sql.table.grammar.TableSqlParser.MarkBadContext;
import io.infill.sql.table.grammar.TableSqlParser.MarkOffContext;
import io.infill.sql.table.grammar.TableSqlParser.MarkedContext;
import io.infill.sql.table.grammar.TableSqlParser.ReadContext;
import io.infill.sql.table.grammar.TableSqlParser.SetDialectContext;
import io.infill.sql.table.grammar.TableSqlParser.ShowCreateContext;
import io.infill.sql.table.grammar.TableSqlParser.ShowCurrentContext;
import io.infill.sql.table.grammar.TableSqlParser.ShowDatabasesContext;
import io.infill.sql.table.grammar.TableSqlParser.ShowMarksContext;
import io.infill.sql.table.grammar.TableSqlParser.ShowTablesContext;
import io.infill.sql.table.grammar.TableSqlParser.TruncateContext;
import io.infill.sql.table.grammar.TableSqlParser.UnmarkContext;
import io.infill.sql.table.grammar.TableSqlParser.UseContext;
import io.infill.sql.table.grammar.TableSqlParserBaseVisitor;
import io.infill.sql.table.parse.Reader;
import io.infill.sql.table.query.DeleteStatement;
import io.infill.sql.table.query.QueryPlanner;
import io.infill.sql.table.query.TableInquiry;
import io.infill.sql.table.query.TableMarks;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives each kind of parse tree the code that runs it. */
final class StatementBuilder extends TableSqlParserBaseVisitor<Statement> {
  @FunctionalInterface
  private interface Plan {
    void fill(Execution run, Reader reader, Edit edit);
  }

  private final CachingParser<?, LoneContext> values;

  private final BiFunction<Execution, Script, Planned> paths;

  StatementBuilder(
      CachingParser<?, LoneContext> values, BiFunction<Execution, Script, Planned> paths) {
    this.values = values;
    this.paths = paths;
  }

  @Override
  public Statement visitRead(ReadContext context) {
    Statement.Planning query =
        (run, args) -> new QueryPlanner(run, reader(run, args)).plan(context.query());
    return context.EXPLAIN() == null ? query : new Explain(query, context.ANALYZE() != null);
  }

  @Override
  public Statement visitInquire(InquireContext context) {
    Statement.Planning query =
        (run, args) -> new TableInquiry(run, reader(run, args), context.inquiry()).plan();
    return context.EXPLAIN() == null ? query : new Explain(query, context.ANALYZE() != null);
  }

  @Override
  public Statement visitInsert(InsertContext context) {
    return change((run, reader, edit) -> new Insert(run, reader, context).apply(edit));
  }

  @Override
  public Statement visitDelete(DeleteContext context) {
    return cleanup(
        (run, reader, edit) ->
            new DeleteStatement(
                    run, reader, reader.table(context.tableName()), context.expression())
                .apply(edit));
  }

  @Override
  public Statement visitMarkBad(MarkBadContext context) {
    return marking(
        new MarkVerb(MarkNote.Kind.BAD, Indexes.of(context.STRING())),
        context.marked(),
        context.expression(),
        TableMarks::setAside);
  }

  @Override
  public Statement visitMarkOff(MarkOffContext context) {
    return marking(
        new MarkVerb(MarkNote.Kind.OFF, Indexes.of(context.STRING())),
        context.marked(),
        context.expression(),
        (marks, write) -> marks.off(write, context.expressions().expression()));
  }

  @Override
  public Statement visitUnmark(UnmarkContext context) {
    return marking(
        new MarkVerb(MarkNote.Kind.UNMARK, Arguments.ABSENT),
        context.marked(),
        context.expression(),
        TableMarks::undo);
  }

  @Override
  public Statement.Planning visitShowMarks(ShowMarksContext context) {
    Page page = new Page(Indexes.of(context.limit), Indexes.of(context.offset));
    return (run, args) ->
        new TableMarks(run, reader(run, args), context.marked(), context.expression())
            .show(context.BAD() != null, page);
  }

  private Statement.Change marking(
      MarkVerb verb,
      MarkedContext subject,
      @Nullable ExpressionContext where,
      BiConsumer<TableMarks, MarkWrite> plan) {
    return (run, args) ->
        verb.apply(
            run,
            args,
            (attempt, write) ->
                plan.accept(new TableMarks(attempt, reader(attempt, args), subject, where), write));
  }

  @Override
  public Statement visitTruncate(TruncateContext context) {
    return cleanup(
        (run, reader, edit) -> edit.truncate(edit.table(reader.table(context.tableName()))));
  }

  @Override
  public Statement visitCreateTable(CreateTableContext context) {
    return change((run, reader, edit) -> new CreateTable(run, reader, context).apply(edit));
  }

  @Override
  public Statement visitAddColumn(AddColumnContext context) {
    return change(
        (run, reader, edit) ->
            new ColumnDefinition(run, reader, context.column())
                .add(edit, reader.table(context.tableName()), context.IF() != null));
  }

  @Override
  public Statement visitAlterTable(AlterTableContext context) {
    return cleanup(
        (run, reader, edit) -> {
          TableName name = reader.table(context.tableName());
          TableOptions options = new TableOptions(run, reader, List.of(context.assignments()));
          if (context.IF() == null || edit.find(name).isPresent()) {
            Table table = edit.table(name);
            if (options.namesStep()) {
              edit.redefine(table.withStep(options.step()));
            }
            if (options.namesTtl()) {
              edit.setTtl(table, options.ttl(edit.ttl(name.database())));
            }
          }
        });
  }

  @Override
  public Statement visitAlterDatabase(AlterDatabaseContext context) {
    return cleanup(
        (run, reader, edit) -> {
          String name = TableName.fold(reader.name(context.name()));
          TableOptions options =
              new TableOptions(run, reader, List.of(context.assignments())).ofDatabase();
          if (edit.hasDatabase(name) || context.IF() == null) {
            new TableCatalog(edit.snapshot()).requireDatabase(name);
            edit.touchDatabase(name);
            if (options.namesTtl()) {
              edit.setTtl(name, options.ttl(OptionalLong.empty()));
            }
          }
        });
  }

  @Override
  public Statement visitShowCreate(ShowCreateContext context) {
    return listing((reader, show) -> show.definition(reader.table(context.tableName())));
  }

  @Override
  public Statement visitDropTable(DropTableContext context) {
    return cleanup(
        (run, reader, edit) -> {
          TableName name = reader.table(context.tableName());
          if (context.IF() == null || edit.find(name).isPresent()) {
            edit.drop(edit.table(name));
          }
        });
  }

  @Override
  public Statement visitCreateDatabase(CreateDatabaseContext context) {
    return change(
        (run, reader, edit) -> {
          String name = TableName.fold(reader.name(context.name()));
          List<AssignmentsContext> given =
              context.properties() == null
                  ? List.of()
                  : List.of(context.properties().assignments());
          OptionalLong ttl =
              new TableOptions(run, reader, given).ofDatabase().ttl(OptionalLong.empty());
          if (!edit.hasDatabase(name)) {
            edit.touchDatabase(name);
            edit.setTtl(name, ttl);
          } else if (context.IF() == null) {
            throw new InfillException(
                InfillException.Kind.STORAGE_GROUP_EXISTS, "Database " + name + " already exists");
          }
        });
  }

  @Override
  public Statement visitDropDatabase(DropDatabaseContext context) {
    return cleanup(
        (run, reader, edit) -> {
          String name = TableName.fold(reader.name(context.name()));
          if (context.IF() == null || edit.hasDatabase(name)) {
            edit.dropDatabase(name);
          }
        });
  }

  @Override
  public Statement visitUse(UseContext context) {
    return setting(
        reader -> {
          String name = TableName.fold(reader.name(context.name()));
          try (Snapshot snapshot = reader.session().database().snapshot()) {
            new TableCatalog(snapshot).requireDatabase(name);
          }
          reader.session().setCurrentDatabase(name);
        });
  }

  @Override
  public Statement visitSetDialect(SetDialectContext context) {
    return setting(
        reader ->
            reader
                .session()
                .setPrefersTables(
                    Choices.pick("dialect", reader.text(context.stop), List.of("TREE", "TABLE"))
                        .equals("TABLE")));
  }

  @Override
  public Statement visitCommit(CommitContext context) {
    return setting(reader -> {});
  }

  @Override
  public Statement visitShowDatabases(ShowDatabasesContext context) {
    return listing((reader, show) -> show.databases());
  }

  @Override
  public Statement visitShowCurrent(ShowCurrentContext context) {
    return listing((reader, show) -> show.current(reader.session().databaseOfTables()));
  }

  @Override
  public Statement visitShowTables(ShowTablesContext context) {
    return listing(
        (reader, show) ->
            show.tables(
                context.name() == null
                    ? reader.session().databaseOfTables()
                    : TableName.fold(reader.name(context.name())),
                context.DETAILS() != null));
  }

  @Override
  public Statement visitDescribe(DescribeContext context) {
    return listing(
        (reader, show) ->
            show.columns(reader.table(context.tableName()), context.DETAILS() != null));
  }

  private Reader reader(Execution run, Arguments args) {
    return new Reader(args, run.session(), values, paths);
  }

  private Statement.Change change(Plan plan) {
    return (run, args) ->
        Edit.apply(run.session(), edit -> plan.fill(run, reader(run, args), edit));
  }

  private Statement.Change cleanup(Plan plan) {
    return change(
        (run, reader, edit) -> {
          edit.markAsCleanup();
          plan.fill(run, reader, edit);
        });
  }

  private Statement.Read listing(BiFunction<Reader, Show, Rows> list) {
    return (run, args) -> {
      try (Snapshot snapshot = run.database().snapshot()) {
        return list.apply(reader(run, args), new Show(run, new TableCatalog(snapshot)));
      }
    };
  }

  /** Returns a statement that changes at most its session. */
  private Statement.Change setting(Consumer<Reader> change) {
    return new Statement.Change() {
      @Override
      public void apply(Execution run, Arguments args) {
        change.accept(reader(run, args));
      }

      @Override
      public boolean writes() {
        return false;
      }
    };
  }
}
