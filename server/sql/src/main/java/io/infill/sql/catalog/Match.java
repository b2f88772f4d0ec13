package io.infill.sql.catalog;

import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.path.ReservedNames;
import io.infill.fill.Aggregate;
import io.infill.fill.Select;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.sql.syntax.Lexer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A series that a pattern matched, by its name or by its alias.
 *
 * @param alias the alias, if that is what matched
 */
public record Match(Series series, @Nullable String alias) {
  private static final String ROOT = "root.";

  /** What a match takes in a list, with its series' handle. */
  private static final int BYTES = 64;

  /** Matches are counted so many at a time, so the few of one device are not. */
  private static final int COUNTED_TOGETHER = 256;

  /** Returns the path as it was asked for. */
  public String path() {
    return alias == null ? series.path() : series.device() + "." + SeriesPath.quote(alias);
  }

  /** Returns the last level as it was asked for. */
  public String name() {
    return alias == null ? series.measurement() : alias;
  }

  /** Matches a name below each of some paths, unless it is a whole path. No series comes twice. */
  public static List<Match> below(List<String> prefixes, String name, Context context) {
    if (name.regionMatches(true, 0, ROOT, 0, ROOT.length())) {
      return find(name, context);
    }
    if (prefixes.size() == 1) {
      return find(prefixes.get(0) + "." + name, context);
    }
    return findAll(prefixes.stream().map(prefix -> prefix + "." + name).toList(), context);
  }

  /** Returns a column for each series of each pattern: its values, or that pattern's aggregate. */
  public static List<Select> columns(
      List<String> patterns, @Nullable List<Aggregate> aggregates, Context context) {
    List<Select> columns = new ArrayList<>();
    Memory memory = context.memory("its columns");
    for (int i = 0; i < patterns.size(); i++) {
      for (Match match : find(PathPattern.parse(patterns.get(i)).toString(), context)) {
        memory.add(4L * BYTES);
        columns.add(
            aggregates == null
                ? Select.of(match.series).as(match.path())
                : Select.of(aggregates.get(i), match.series)
                    .as(aggregates.get(i).title() + "(" + match.path() + ")"));
      }
    }
    return columns;
  }

  /** Returns the series that match any of some patterns, each once. */
  public static List<Series> seriesOf(List<String> patterns, Context context) {
    return findAll(patterns, context).stream().map(Match::series).toList();
  }

  private static List<Match> findAll(List<String> patterns, Context context) {
    if (patterns.size() == 1) {
      return find(patterns.get(0), context);
    }
    Set<Series> seen = new HashSet<>();
    List<Match> matches = new ArrayList<>();
    Memory memory = context.memory("the series that it names");
    for (String pattern : new LinkedHashSet<>(patterns)) {
      each(pattern, context)
          .filter(match -> seen.add(match.series))
          .forEach(match -> add(match, matches, memory, 2 * BYTES));
    }
    return matches;
  }

  private static void add(Match match, List<Match> matches, Memory memory, int bytes) {
    matches.add(match);
    if (matches.size() % COUNTED_TOGETHER == 0) {
      memory.hold((long) matches.size() * bytes);
    }
  }

  /**
   * Returns the matches of a pattern in the order of their paths. They count against the budget.
   */
  public static List<Match> find(String pattern, Context context) {
    if (pattern.indexOf('*') < 0) {
      Optional<Series> exact = context.snapshot().findSeries(pattern);
      if (exact.isPresent()) {
        return List.of(new Match(exact.get(), null));
      }
    }
    List<Match> matches = new ArrayList<>();
    Memory memory = context.memory("the series that it names");
    each(pattern, context).forEach(match -> add(match, matches, memory, BYTES));
    return matches;
  }

  /** Gives the same matches one at a time, and holds none. */
  public static Stream<Match> each(String pattern, Context context) {
    Snapshot snapshot = context.snapshot();
    PathPattern parsed = PathPattern.parse(pattern);
    if (parsed.isExact()) {
      SeriesPath path = SeriesPath.parse(pattern);
      Optional<Match> named = snapshot.findSeries(pattern).map(series -> new Match(series, null));
      return named
          .or(() -> Aliases.find(path, snapshot).map(series -> new Match(series, path.name())))
          .stream();
    }
    int dot = lastDot(pattern);
    String last = pattern.substring(dot + 1);
    boolean anyName = !last.startsWith("`") && last.contains("*");
    if (anyName || snapshot.metadata(ReservedNames.ALIASES + parsed.prefix() + ".").isEmpty()) {
      return context.series(parsed).map(series -> new Match(series, null));
    }
    String name = last.startsWith("`") ? Lexer.unquote(last) : last;
    return context
        .series(PathPattern.parse(pattern.substring(0, dot) + ".*"))
        .filter(
            series ->
                series.measurement().equals(name)
                    || name.equals(snapshot.properties(series).get(SeriesProperties.ALIAS)))
        .map(series -> new Match(series, series.measurement().equals(name) ? null : name));
  }

  private static int lastDot(String pattern) {
    int dot = -1;
    boolean quoted = false;
    for (int i = 0; i < pattern.length(); i++) {
      char c = pattern.charAt(i);
      quoted ^= c == '`';
      dot = c == '.' && !quoted ? i : dot;
    }
    return dot;
  }
}
