package io.infill.sql.catalog;

import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Aggregate;
import io.infill.fill.Select;
import io.infill.sql.syntax.Lexer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A series that a pattern matched, by its name or by its alias.
 *
 * @param alias the alias, if that is what matched
 */
public record Match(Series series, @Nullable String alias) {
  private static final String ROOT = "root.";

  /** Returns the path as it was asked for. */
  public String path() {
    return alias == null ? series.path() : series.device() + "." + SeriesPath.quote(alias);
  }

  /** Returns the last level as it was asked for. */
  public String name() {
    return alias == null ? series.measurement() : alias;
  }

  /** Matches a name below each of some paths, unless it is a whole path. No series comes twice. */
  public static List<Match> below(List<String> prefixes, String name, Snapshot snapshot) {
    if (name.regionMatches(true, 0, ROOT, 0, ROOT.length())) {
      return find(name, snapshot);
    }
    if (prefixes.size() == 1) {
      return find(prefixes.get(0) + "." + name, snapshot);
    }
    return findAll(prefixes.stream().map(prefix -> prefix + "." + name).toList(), snapshot);
  }

  /** Returns a column for each series of each pattern: its values, or that pattern's aggregate. */
  public static List<Select> columns(
      List<String> patterns, @Nullable List<Aggregate> aggregates, Snapshot snapshot) {
    List<Select> columns = new ArrayList<>();
    for (int i = 0; i < patterns.size(); i++) {
      for (Match match : find(PathPattern.parse(patterns.get(i)).toString(), snapshot)) {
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
  public static List<Series> seriesOf(List<String> patterns, Snapshot snapshot) {
    return findAll(patterns, snapshot).stream().map(Match::series).toList();
  }

  private static List<Match> findAll(List<String> patterns, Snapshot snapshot) {
    Map<String, Match> matches = new LinkedHashMap<>();
    for (String pattern : new LinkedHashSet<>(patterns)) {
      for (Match match : find(pattern, snapshot)) {
        matches.putIfAbsent(match.series.path(), match);
      }
    }
    return List.copyOf(matches.values());
  }

  /** Returns the matches of a pattern in the order of their paths. */
  public static List<Match> find(String pattern, Snapshot snapshot) {
    if (pattern.indexOf('*') < 0) {
      Optional<Series> exact = snapshot.findSeries(pattern);
      if (exact.isPresent()) {
        return List.of(new Match(exact.get(), null));
      }
    }
    PathPattern parsed = PathPattern.parse(pattern);
    if (parsed.isExact()) {
      SeriesPath path = SeriesPath.parse(pattern);
      Optional<Match> named = snapshot.findSeries(pattern).map(series -> new Match(series, null));
      return named
          .or(() -> Aliases.find(path, snapshot).map(series -> new Match(series, path.name())))
          .stream()
          .toList();
    }
    int dot = lastDot(pattern);
    String last = pattern.substring(dot + 1);
    boolean anyName = !last.startsWith("`") && last.contains("*");
    if (anyName || snapshot.metadata(Reserved.ALIASES + parsed.prefix() + ".").isEmpty()) {
      return snapshot.listSeries(parsed).stream().map(series -> new Match(series, null)).toList();
    }
    String name = last.startsWith("`") ? Lexer.unquote(last) : last;
    List<Match> matches = new ArrayList<>();
    for (Series series : snapshot.listSeries(PathPattern.parse(pattern.substring(0, dot) + ".*"))) {
      if (series.measurement().equals(name)) {
        matches.add(new Match(series, null));
      } else if (name.equals(snapshot.properties(series).get(SeriesProperties.ALIAS))) {
        matches.add(new Match(series, name));
      }
    }
    return matches;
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
