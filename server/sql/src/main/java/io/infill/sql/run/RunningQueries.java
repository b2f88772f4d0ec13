package io.infill.sql.run;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.run.Context;
import io.infill.fill.text.ValueText;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * SHOW QUERIES and KILL QUERY, in either dialect. A read-only session reaches only its own user's.
 */
public final class RunningQueries {
  /** The most characters of a statement that are shown. */
  private static final int MAX_SHOWN = 1_000;

  private static final List<Column> COLUMNS =
      List.of(
          new Column("QueryId", DataType.TEXT),
          new Column("DataNodeId", DataType.INT32),
          new Column("ElapsedTime", DataType.FLOAT),
          new Column("Statement", DataType.TEXT),
          new Column("User", DataType.TEXT),
          new Column("MemoryBytes", DataType.INT64),
          new Column("SpilledBytes", DataType.INT64));

  private static final Statement.Read SHOW = RunningQueries::show;

  private RunningQueries() {}

  /** Returns the statement that some tokens spell, if it is one of these. */
  public static @Nullable Statement match(Tokens tokens) {
    int size = tokens.size();
    while (tokens.kind(size - 1) == TokenKind.SEMICOLON) {
      size--;
    }
    if (tokens.is(0, "SHOW")) {
      boolean listed = size == 3 && tokens.is(1, "QUERY") && tokens.is(2, "PROCESSLIST");
      return listed || (size == 2 && tokens.is(1, "QUERIES")) ? SHOW : null;
    } else if (!tokens.is(0, "KILL")) {
      return null;
    } else if (size == 3 && tokens.is(1, "ALL") && tokens.is(2, "QUERIES")) {
      return new Kill(ABSENT);
    } else if (size == 3 && tokens.is(1, "QUERY")) {
      return new Kill(2);
    }
    throw tokens.syntaxError(1, "expected QUERY and an id from SHOW QUERIES, or ALL QUERIES");
  }

  private static Map<Context.Label, Context> within(Execution run) {
    Map<Context.Label, Context> reached = new LinkedHashMap<>();
    for (Context query : run.context().runner().running()) {
      Context.Label label = query.label();
      if (label != null
          && (!run.session().isReadOnly() || label.user().equals(run.session().caller().user()))) {
        reached.put(label, query);
      }
    }
    return reached;
  }

  private static Rows show(Execution run, Arguments args) {
    return new Listing<>(
        COLUMNS,
        true,
        List.copyOf(within(run).entrySet()),
        (query, out) -> {
          Context.Label label = query.getKey();
          Duration elapsed = query.getValue().elapsed();
          out.addAt(
              run.database().now() - run.database().precision().ticks(elapsed),
              Long.toString(label.id()),
              1,
              (float) elapsed.toMillis() / 1_000,
              label.text().substring(0, Math.min(MAX_SHOWN, label.text().length())),
              label.user(),
              query.getValue().memoryInUse(),
              query.getValue().spilled());
        });
  }

  private record Kill(int id) implements Statement.Change {
    @Override
    public void apply(Execution run, Arguments args) {
      List<Context> chosen = new ArrayList<>();
      within(run)
          .forEach(
              (label, query) -> {
                if (id == ABSENT || Long.toString(label.id()).equals(args.name(id))) {
                  chosen.add(query);
                }
              });
      if (chosen.isEmpty() && id != ABSENT) {
        throw invalid(
            "No running query has the id "
                + ValueText.shown(args.name(id))
                + "; SHOW QUERIES lists them");
      }
      chosen.forEach(Context::kill);
    }

    @Override
    public boolean writes() {
      return false;
    }
  }
}
