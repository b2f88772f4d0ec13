package io.infill.engine;

import io.infill.engine.path.PathText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The path of a series, a device or a storage group, such as {@code root.plant.line1.temp}. A level
 * in back-quotes may be any text that is not empty; a back-quote inside is doubled. A path has at
 * most 16,384 characters and 128 levels.
 */
public final class SeriesPath {
  private final List<String> levels;
  private final String text;

  private SeriesPath(List<String> levels) {
    StringBuilder spelled = new StringBuilder(PathText.ROOT);
    for (int i = 1; i < levels.size(); i++) {
      spelled.append('.').append(PathText.quote(levels.get(i)));
    }
    this.levels = List.copyOf(levels);
    this.text = spelled.toString();
    PathText.checkSize(text, levels.size());
  }

  /** Reads a path that starts with {@code root} and has no wildcard. */
  public static SeriesPath parse(String text) {
    List<String> names = new ArrayList<>();
    for (PathText.Level level : PathText.split(text)) {
      if (level.isWild()) {
        throw PathText.illegal(text, "a wildcard is not allowed here");
      }
      names.add(level.name());
    }
    return new SeriesPath(names);
  }

  /** Spells any name as one level of a path, in back-quotes unless it is a plain word. */
  public static String quote(String name) {
    return PathText.quote(PathText.checked(name, name));
  }

  /** Returns this path with one more level, which may be any text. */
  public SeriesPath child(String name) {
    List<String> longer = new ArrayList<>(levels);
    longer.add(PathText.checked(name, text + '.' + name));
    return new SeriesPath(longer);
  }

  /** Returns this path without its last level. */
  public SeriesPath parent() {
    if (levels.size() == 1) {
      throw PathText.illegal(text, "it needs more levels");
    }
    return new SeriesPath(levels.subList(0, levels.size() - 1));
  }

  /** Returns the last level, without quotes. */
  public String name() {
    return levels.get(levels.size() - 1);
  }

  /** Returns the levels from {@code root} on, without quotes. */
  public List<String> levels() {
    return levels;
  }

  /** Returns the one spelling of this path that Infill uses. */
  @Override
  public String toString() {
    return text;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SeriesPath path && text.equals(path.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }
}
