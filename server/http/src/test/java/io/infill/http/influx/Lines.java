package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Makes random lines together with what they mean. */
final class Lines {
  private static final List<String> LETTERS =
      List.of("a", "b", "7", " ", ",", "=", "é", "😀", ".", "#", "'");
  private static final String DAMAGE = " ,=\"\\-+.eEiut09\t\r#";

  /** What a line says. */
  record Point(
      String measurement, Map<String, String> tags, Map<String, Object> fields, Long time) {}

  record Sample(String text, Point point) {}

  private final Random random;

  Lines(long seed) {
    random = new Random(seed);
  }

  /** Returns the points of a body, with null for each bad line. */
  static List<Point> parse(byte[] body) {
    LineParser parser = new LineParser(body, body.length);
    List<Point> points = new ArrayList<>();
    while (parser.hasNext()) {
      try {
        points.add(point(parser.next()));
      } catch (BadLine e) {
        points.add(null);
      }
    }
    return points;
  }

  private static Point point(ParsedLine line) {
    Point point =
        new Point(
            line.measurement, new TreeMap<>(), new TreeMap<>(), line.hasTime ? line.time : null);
    for (int i = 0; i < line.size; i++) {
      Object value =
          switch (line.types[i]) {
            case STRING -> new String(line.texts[i], UTF_8);
            case BOOLEAN -> Boolean.valueOf(line.bits[i] != 0);
            case INT64 -> Long.valueOf(line.bits[i]);
            default -> Double.valueOf(Double.longBitsToDouble(line.bits[i]));
          };
      if (i < line.tags) {
        point.tags.put(line.keys[i], (String) value);
      } else {
        point.fields.put(line.keys[i], value);
      }
    }
    return point;
  }

  Sample next(String prefix) {
    Point point =
        new Point(prefix + word(), new TreeMap<>(), new TreeMap<>(), (long) random.nextInt());
    StringBuilder text = new StringBuilder(point.measurement.replaceAll("[, ]", "\\\\$0"));
    for (int tag = random.nextInt(3); tag > 0; tag--) {
      String key = "k" + tag + word();
      point.tags.put(key, word());
      text.append(',').append(escaped(key)).append('=').append(escaped(point.tags.get(key)));
    }
    StringJoiner fields = new StringJoiner(",", " ", " ");
    for (int field = random.nextInt(3); field >= 0; field--) {
      String key = "f" + field + word();
      fields.add(escaped(key) + "=" + value(key, point.fields));
    }
    return new Sample(text.append(fields).append(point.time).toString(), point);
  }

  private String value(String key, Map<String, Object> fields) {
    String spelled =
        switch (random.nextInt(6)) {
          case 0 -> List.of("t", "T", "true", "False", "f", "FALSE").get(random.nextInt(6));
          case 1 -> (random.nextLong() >> random.nextInt(64)) + "i";
          case 2 -> Double.toString(random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30));
          case 3 -> random.nextInt() + "." + (random.nextLong() >>> (1 + random.nextInt(63)));
          case 4 -> List.of("1.", ".5", "-.5", "1e3", "1E-3", "-0", "007").get(random.nextInt(7));
          default -> "";
        };
    if (spelled.isEmpty()) {
      String text = word() + List.of("", "\"", "\\", "\n").get(random.nextInt(4));
      fields.put(key, text);
      return '"' + text.replaceAll("[\"\\\\]", "\\\\$0") + '"';
    } else if (spelled.endsWith("i")) {
      fields.put(key, Long.valueOf(spelled.substring(0, spelled.length() - 1)));
    } else if (Character.isLetter(spelled.charAt(0))) {
      fields.put(key, Character.toLowerCase(spelled.charAt(0)) == 't');
    } else {
      fields.put(key, Double.valueOf(spelled));
    }
    return spelled;
  }

  private String word() {
    StringBuilder word = new StringBuilder();
    for (int left = random.nextInt(3); left >= 0; left--) {
      word.append(LETTERS.get(random.nextInt(LETTERS.size())));
    }
    return word.toString();
  }

  private static String escaped(String word) {
    return word.replaceAll("[, =]", "\\\\$0");
  }

  /** Inserts or replaces one ASCII character, after the first few. */
  String damage(String line, int kept) {
    int at = kept + random.nextInt(line.length() - kept);
    while (Character.isLowSurrogate(line.charAt(at))) {
      at--;
    }
    int end = random.nextBoolean() ? at : line.offsetByCodePoints(at, 1);
    return line.substring(0, at)
        + DAMAGE.charAt(random.nextInt(DAMAGE.length()))
        + line.substring(end);
  }
}
