package io.infill.engine.path;

import java.util.List;

/**
 * Matches paths against a pattern, a level at a time. A <em>state</em> says, for each n, whether
 * the names so far can match exactly n levels of the pattern. No backtracking, so no blow-up.
 */
public final class PathMatcher {
  private final List<PathText.Level> levels;

  public PathMatcher(List<PathText.Level> levels) {
    this.levels = levels;
  }

  /** Returns the state after the names of a path. */
  public boolean[] after(List<String> names) {
    boolean[] state = new boolean[levels.size() + 1];
    state[0] = true;
    for (String name : names) {
      state = step(state, name);
    }
    return state;
  }

  /** Returns the state after one more name. */
  public boolean[] step(boolean[] state, String name) {
    boolean[] next = new boolean[state.length];
    for (int n = 0; n < levels.size(); n++) {
      PathText.Level level = levels.get(n);
      boolean deep = !level.quoted() && level.name().equals("**");
      next[n + 1] = deep ? state[n] || state[n + 1] : state[n] && matches(level, name);
    }
    return next;
  }

  public boolean accepts(boolean[] state) {
    return state[levels.size()];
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
}
