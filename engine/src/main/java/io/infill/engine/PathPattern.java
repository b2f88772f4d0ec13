package io.infill.engine;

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
    List<String> names = path.levels();
    // reached[n]: the levels seen so far can match exactly n names. No backtracking, so no blow-up.
    boolean[] reached = new boolean[names.size() + 1];
    reached[0] = true;
    for (PathText.Level level : levels) {
      boolean deep = level.isWild() && level.name().equals("**");
      boolean shorter = false;
      for (int n = 0; n < reached.length; n++) {
        boolean was = reached[n];
        reached[n] = shorter && (deep || matches(level, names.get(n - 1)));
        shorter = was || (deep && shorter);
      }
    }
    return reached[names.size()];
  }

  private static boolean matches(PathText.Level level, String name) {
    String glob = level.name();
    if (!level.isWild()) {
      return glob.equals(name);
    }
    int star = glob.indexOf('*');
    int lastStar = glob.lastIndexOf('*');
    int at = star;
    int end = name.length() - (glob.length() - lastStar - 1);
    if (at > end
        || !name.regionMatches(0, glob, 0, star)
        || !name.regionMatches(end, glob, lastStar + 1, name.length() - end)) {
      return false;
    }
    while (star < lastStar) {
      int following = glob.indexOf('*', star + 1);
      String part = glob.substring(star + 1, following);
      at = name.indexOf(part, at);
      if (at < 0 || at + part.length() > end) {
        return false;
      }
      at += part.length();
      star = following;
    }
    return true;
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
