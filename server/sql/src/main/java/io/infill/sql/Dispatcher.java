package io.infill.sql;

import io.infill.engine.InfillException;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Rows;
import io.infill.fill.plan.Planned;
import io.infill.fill.rule.Lowering;
import io.infill.fill.rule.PointFill;
import io.infill.fill.run.Context;
import io.infill.fill.search.NearestSearch;
import io.infill.sql.run.Execution;
import io.infill.sql.run.PlanCache;
import io.infill.sql.run.Statement;
import io.infill.sql.session.Session;
import io.infill.sql.session.WrongCall;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Place;
import io.infill.sql.syntax.Script;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes the statements of one session from their text to their rows. For one thread, except {@link
 * #cancel}.
 */
final class Dispatcher {
  private static final int UNCOUNTED_CHARACTERS = 64 << 10;

  final Session state;

  /** For the point fills of all its prepared statements. */
  final NearestSearch search = new NearestSearch(null);

  private final Router router;
  private final PlanCache plans;
  private volatile @Nullable Context latest;

  /** What the caller takes. */
  enum Wanted {
    ANYTHING,
    QUERY,
    CHANGE,
    /** Only the headings, with nothing run. */
    HEADINGS
  }

  /** Hears of a plan that is kept and has a shortcut, with the schema for which it holds. */
  interface Shortcuts {
    Shortcuts NONE = (point, schema) -> {};

    void offer(PointFill point, Object schema);
  }

  Dispatcher(Session state, Router router, PlanCache plans) {
    this.state = state;
    this.router = router;
    this.plans = plans;
  }

  Optional<Rows> run(
      Script text, List<@Nullable Object> parameters, Wanted wanted, Shortcuts shortcuts) {
    Execution run = Execution.with(state, parameters);
    latest = run.context();
    state.clearWarnings();
    Rows rows = null;
    try {
      rows = start(run, text, wanted, shortcuts);
      return Optional.ofNullable(rows);
    } catch (InfillException e) {
      state.clearWarnings();
      throw e.getCause() instanceof Place place
          ? new InfillException(
              e.kind(),
              String.valueOf(e.getMessage()),
              new SyntaxError(place.line(), place.column()))
          : e;
    } finally {
      if (rows == null) {
        run.close();
      }
    }
  }

  private @Nullable Rows start(Execution run, Script text, Wanted wanted, Shortcuts shortcuts) {
    PlanCache.Key key =
        wanted == Wanted.ANYTHING || wanted == Wanted.QUERY ? plans.keyOf(text, state) : null;
    PlanCache.Entry known = key == null ? null : plans.find(key, run);
    if (known != null) {
      run.list(text.text());
      offer(known, run, shortcuts);
      return run.result(() -> Lowering.start(run.context(), known.query));
    }
    // After USE, SHOW DATABASES means those of tables.
    boolean ofTables = state.prefersTables() || state.currentDatabase().isPresent();
    Router.Parsed parsed = router.parse(run, text, ofTables ? Dialect.TABLE : Dialect.TREE);
    Arguments args = new Arguments(parsed.tokens(), run.literals());
    if (!(parsed.statement() instanceof Statement.Read query)) {
      change(run, (Statement.Change) parsed.statement(), args, wanted);
      return null;
    } else if (wanted == Wanted.CHANGE && !query.isReport()) {
      throw WrongCall.refusal("This is a query; run it with a call that takes rows");
    } else if (text.text().length() > UNCOUNTED_CHARACTERS) {
      run.context().memory("its text").hold(text.text().length());
    }
    run.list(text.text());
    if (key != null && query instanceof Statement.Planning planning) {
      Planned planned = planning.plan(run, args);
      offer(plans.keep(key, planned, run), run, shortcuts);
      return run.result(() -> Lowering.start(run.context(), planned));
    }
    return run.result(
        () -> wanted == Wanted.HEADINGS ? query.describe(run, args) : query.read(run, args));
  }

  private static void offer(PlanCache.@Nullable Entry entry, Execution run, Shortcuts shortcuts) {
    if (entry != null && entry.point != null) {
      shortcuts.offer(entry.point, Reserved.schemaStamp(run.snapshot()));
    }
  }

  private static void change(
      Execution run, Statement.Change change, Arguments args, Wanted wanted) {
    if (wanted == Wanted.QUERY) {
      throw WrongCall.refusal("A query was expected, but this statement gives no rows");
    } else if (wanted == Wanted.HEADINGS) {
      return;
    } else if (change.writes()) {
      run.requireWriter();
    }
    change.apply(run, args);
  }

  /** Marks the start of a statement that needs no context. */
  void startDirectly() {
    latest = null;
    state.clearWarnings();
  }

  void cancel() {
    Context running = latest;
    if (running != null) {
      running.cancel();
    }
  }
}
