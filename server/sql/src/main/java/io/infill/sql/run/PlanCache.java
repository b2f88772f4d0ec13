package io.infill.sql.run;

import com.github.benmanes.caffeine.cache.Cache;
import io.infill.engine.Database;
import io.infill.engine.Snapshot;
import io.infill.engine.cache.Caches;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.plan.Planned;
import io.infill.fill.rule.PointFill;
import io.infill.fill.run.Context;
import io.infill.sql.session.Session;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import io.infill.sql.syntax.ParameterKind;
import io.infill.sql.syntax.Script;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The plans of the queries that come again, weighed in bytes. Safe for many threads. A plan serves
 * while the parts of the schema that it read, and the parameters whose values it took in, are the
 * same.
 */
public final class PlanCache {
  private static final int MOST_CHARACTERS = 8 << 10;

  /** What a plan takes, for each character of its text and for each of its columns. */
  private static final int CHARACTER_BYTES = 64;

  private static final int COLUMN_BYTES = 256;

  private final Cache<Key, Entry> plans;
  private final long mostBytes;

  /** The hashes of texts that came lately. One that comes only once is not worth its eviction. */
  private final int[] seen = new int[1024];

  /** All that a plan depends on, but for the schema and the values of parameters. */
  public record Key(String text, List<ParameterKind> kinds, Setting setting) {}

  /** What of a session changes the meaning of a query. */
  public record Setting(
      ZoneId zone, @Nullable String database, boolean prefersTables, boolean iotdbTitles) {
    public static Setting of(Session session) {
      return new Setting(
          session.zone(),
          session.currentDatabase().orElse(null),
          session.prefersTables(),
          session.caller().iotdbTitles());
    }
  }

  /** A plan, and its shortcut if it has one. */
  public static final class Entry {
    public final Planned query;
    public final @Nullable PointFill point;
    private final List<Predicate<Snapshot>> dependencies;
    private final Map<Integer, Constant> pinned;
    private final int bytes;

    private Entry(
        Planned query,
        List<Predicate<Snapshot>> dependencies,
        Map<Integer, Constant> pinned,
        int bytes) {
      this.query = query;
      this.dependencies = dependencies;
      this.pinned = pinned;
      this.bytes = bytes;
      point = pinned.isEmpty() ? PointFill.of(query) : null;
    }

    private boolean serves(Execution run) {
      for (Map.Entry<Integer, Constant> each : pinned.entrySet()) {
        if (!each.getValue()
            .equals(new Literals(run.context(), run.zone()).parameter(each.getKey()))) {
          return false;
        }
      }
      return run.context()
          .aside(snapshot -> dependencies.stream().allMatch(holds -> holds.test(snapshot)));
    }
  }

  public PlanCache(Database database) {
    long budget = database.settings().queryMemory() / 16;
    mostBytes = Math.min(1 << 20, budget / 4);
    plans = Caches.of(database).create("plans", budget, (key, entry) -> entry.bytes);
  }

  /** Returns the key of a statement, or null if no plan of it would be kept. */
  public @Nullable Key keyOf(Script statement, Session session) {
    String text = statement.text();
    if (text.length() > MOST_CHARACTERS
        || statement.kinds().size() > Literals.MOST_TRACKED
        || statement.kinds().contains(ParameterKind.UNKNOWN)
        || !mayBeQuery(text)) {
      return null;
    }
    int hash = text.hashCode();
    int slot = (hash ^ (hash >>> 16)) & (seen.length - 1);
    boolean repeats = seen[slot] == hash;
    seen[slot] = hash;
    return repeats || !statement.kinds().isEmpty()
        ? new Key(text, statement.kinds(), Setting.of(session))
        : null;
  }

  /** Only saves writes a look into the cache. */
  private static boolean mayBeQuery(String text) {
    return !text.regionMatches(true, 0, "insert", 0, "insert".length());
  }

  public @Nullable Entry find(Key key, Execution run) {
    // A stale plan goes first, so that it counts as a miss.
    Entry known = plans.policy().getIfPresentQuietly(key);
    if (known != null && !known.serves(run)) {
      plans.asMap().remove(key, known);
      known = null;
    }
    Entry counted = plans.getIfPresent(key);
    return counted == null ? null : known;
  }

  /** Keeps the plan that a run has just made, unless it holds for that run alone or is large. */
  public @Nullable Entry keep(Key key, Planned query, Execution run) {
    Context context = run.context();
    long bytes =
        (long) CHARACTER_BYTES * key.text.length()
            + (long) COLUMN_BYTES * query.titles().size()
            + context.memoryInUse();
    for (Object value : context.parameters()) {
      bytes +=
          value instanceof String text
              ? 4L * text.length()
              : value instanceof byte[] blob ? 4L * blob.length : 0;
    }
    if (context.isMomentary() || bytes > mostBytes) {
      return null;
    }
    List<Predicate<Snapshot>> dependencies = List.copyOf(run.dependencies());
    if (context.readsSnapshot()) {
      Object stamp = Reserved.schemaStamp(context.snapshot());
      dependencies = List.of(snapshot -> stamp.equals(Reserved.schemaStamp(snapshot)));
    }
    Map<Integer, Constant> pinned = new HashMap<>();
    for (int index : run.literals().pinned()) {
      pinned.put(index, run.literals().parameter(index));
    }
    Entry entry = new Entry(query, dependencies, pinned, (int) bytes);
    plans.put(key, entry);
    return entry;
  }
}
