package io.infill.sql.run;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.fill.Rows;
import io.infill.fill.expr.Members;
import io.infill.fill.run.Context;
import io.infill.sql.session.Session;
import io.infill.sql.syntax.Literals;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of one statement: its session, its constants, and the context of its queries. */
public final class Execution implements AutoCloseable {
  private final Session session;
  private final Context context;
  private final Literals literals;
  private final Map<Object, Members> lists = new HashMap<>();
  private final List<Predicate<Snapshot>> dependencies = new ArrayList<>(0);

  /** Starts the clock, with the session's settings as they are now. */
  public Execution(Session session) {
    this(session, session.newContext());
  }

  /** Does the same for a statement with parameters. */
  public static Execution with(Session session, List<@Nullable Object> parameters) {
    Context context = session.newContext();
    context.setParameters(parameters);
    return new Execution(session, context);
  }

  private Execution(Session session, Context context) {
    this.session = session;
    this.context = context;
    literals = new Literals(context, context.zone());
  }

  /** Returns one attempt at this statement, on a snapshot of its own. */
  public Execution on(Snapshot snapshot) {
    return new Execution(session, context.on(snapshot));
  }

  public Session session() {
    return session;
  }

  public Context context() {
    return context;
  }

  public Database database() {
    return session.database();
  }

  public Snapshot snapshot() {
    return context.snapshot();
  }

  public ZoneId zone() {
    return context.zone();
  }

  public Literals literals() {
    return literals;
  }

  /**
   * Reads a part of the schema, on which the plan being made then depends. One that reads its
   * snapshot in any other way depends on all of the schema.
   */
  public <T> T dependOn(Function<Snapshot, T> part) {
    T found = context.aside(part);
    dependencies.add(snapshot -> found.equals(part.apply(snapshot)));
    return found;
  }

  List<Predicate<Snapshot>> dependencies() {
    return dependencies;
  }

  /** Returns the IN lists that have been read. */
  public Map<Object, Members> lists() {
    return lists;
  }

  /** Shows the statement in SHOW QUERIES, where KILL QUERY reaches it, until it ends. */
  public void list(String text) {
    context.list(session.caller().user(), text);
  }

  /** Refuses a session that may not change anything. */
  public void requireWriter() {
    if (session.isReadOnly()) {
      throw new InfillException(
          InfillException.Kind.DENIED, "This session is read-only, and may not change anything");
    }
  }

  /** Starts rows that end the statement when they end. If they do not start, it ends now. */
  public Rows result(Supplier<Rows> start) {
    return context.result(start);
  }

  @Override
  public void close() {
    context.close();
  }
}
