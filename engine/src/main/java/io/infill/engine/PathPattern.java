package io.infill.engine;

import io.infill.engine.path.PathMatcher;
import io.infill.engine.path.PathText;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A path in which {@code *} matches one level or part of a name and {@code **} one or more levels.
 * In back-quotes a star is only a star.
 */
public final class PathPattern {
  private final List<PathText.Level> levels;
  private final String prefix;
  private final boolean exact;

  private PathPattern(List<PathText.Level> levels) {
    int plain = 0;
    while (plain < levels.size() && !levels.get(plain).isWild()) {
      plain++;
    }
    this.levels = levels;
    this.prefix = spell(levels.subList(0, plain));
    this.exact = plain == levels.size();
  }

  /** Reads a pattern that starts with {@code root}. */
  public static PathPattern parse(String text) {
    return new PathPattern(PathText.split(text));
  }

  /** Returns whether the pattern has no wildcard. */
  public boolean isExact() {
    return exact;
  }

  /** Returns the path of the levels before the first wildcard. */
  public String prefix() {
    return prefix;
  }

  /** Returns whether the whole of a path matches. */
  public boolean matches(SeriesPath path) {
    PathMatcher matcher = new PathMatcher(levels);
    return matcher.accepts(matcher.after(path.levels()));
  }

  private static String spell(List<PathText.Level> levels) {
    return levels.stream()
        .map(level -> level.isWild() ? level.name() : PathText.quote(level.name()))
        .collect(Collectors.joining("."));
  }

  @Override
  public String toString() {
    return spell(levels);
  }
}
