package io.infill.fill.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.fill.Cells;
import io.infill.fill.text.ValueText;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tag values as the levels of a device's path. A value too long for a level is named by its hash,
 * and kept as a property of the device's row series. See docs/format.md.
 */
final class TagLevels {
  private static final int MAX_INLINE = 100;
  static final String NULL = "null";

  private TagLevels() {}

  /**
   * Returns the path for the values of a table's first tags, and adds the long ones to {@code
   * properties}. Trailing nulls give no level, so a device keeps its path when a tag is added.
   */
  static String path(Table table, List<@Nullable Object> tags, Map<String, String> properties) {
    int count = tags.size();
    while (count > 0 && tags.get(count - 1) == null) {
      count--;
    }
    StringBuilder path = new StringBuilder(table.name().group());
    for (int i = 0; i < count; i++) {
      Object value = tags.get(i);
      DataType type = table.column(table.tags().get(i)).type();
      path.append('.').append(value == null ? NULL : level(spell(type, value), properties));
    }
    return path.toString();
  }

  /** Returns the same for a table's storage group and tags that are all texts. */
  static String path(String group, String[] tags) {
    int length = group.length();
    for (String tag : tags) {
      length += tag.length() + ".`=`".length();
    }
    StringBuilder path = new StringBuilder(length).append(group);
    Map<String, String> unused = new HashMap<>();
    for (String tag : tags) {
      path.append('.').append(level(tag, unused));
    }
    return path.toString();
  }

  /** Spells the same paths with no object in between, for the usual tags: short texts. */
  static final class Speller {
    final Cells[] tags;
    private final byte[] path;
    private final int groupLength;

    Speller(Table table, Cells[] tags) {
      this.tags = tags;
      byte[] group = table.name().group().getBytes(UTF_8);
      groupLength = group.length;
      path = Arrays.copyOf(group, groupLength + tags.length * (MAX_INLINE + ".`=`".length()));
    }

    /** Returns the path of a row's device, or null if one of its tags is not of the usual kind. */
    @Nullable String plainPath(int row) {
      int at = groupLength;
      int end = at;
      for (Cells tag : tags) {
        path[at++] = '.';
        if (tag.isNull(row)) {
          for (int i = 0; i < NULL.length(); i++) {
            path[at++] = (byte) NULL.charAt(i);
          }
          continue;
        }
        if (!tag.type().isBytes()
            || tag.type() == DataType.BLOB
            || tag.bytes(row).length > MAX_INLINE) {
          return null;
        }
        path[at++] = '`';
        path[at++] = '=';
        for (byte each : tag.bytes(row)) {
          if (each == '`') {
            return null;
          }
          path[at++] = each;
        }
        path[at++] = '`';
        end = at;
      }
      return new String(path, 0, end, UTF_8);
    }
  }

  /** Reads a level, without its quotes. */
  static @Nullable Object value(DataType type, String level, Map<String, String> properties) {
    if (level.equals(NULL)) {
      return null;
    }
    String text =
        level.startsWith("=") ? level.substring(1) : Objects.requireNonNull(properties.get(level));
    return type.isBytes()
        ? ValueText.parseBytes(type, text)
        : Values.ofBits(type, Long.parseLong(text));
  }

  private static String spell(DataType type, Object value) {
    return type.isBytes() ? Values.text(type, value) : Long.toString(Values.bits(type, value));
  }

  private static String level(String text, Map<String, String> properties) {
    if (text.length() <= MAX_INLINE) {
      return SeriesPath.quote("=" + text);
    }
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      String level = "#" + HexFormat.of().formatHex(hash);
      properties.put(level, text);
      return SeriesPath.quote(level);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every Java platform has SHA-256", e);
    }
  }
}
