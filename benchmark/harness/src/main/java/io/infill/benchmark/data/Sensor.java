package io.infill.benchmark.data;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column of a fleet. Whatever its kind, the plain arrays give its values as numbers. */
public record Sensor(String name, Kind kind) {
  /** How many DOUBLE sensors there are. They come first. */
  public static final int DOUBLES = 10;

  /** The texts, each of which the number of its place stands for. */
  public static final List<String> WORDS = List.of("idle", "starting", "running", "overheated");

  static final List<Sensor> PLAIN =
      IntStream.range(0, DOUBLES).mapToObj(i -> new Sensor("s" + i, Kind.DOUBLE)).toList();

  static final List<Sensor> MIXED =
      Stream.concat(
              PLAIN.stream(),
              Stream.of(
                  new Sensor("n0", Kind.INT64),
                  new Sensor("n1", Kind.INT64),
                  new Sensor("b0", Kind.BOOLEAN),
                  new Sensor("t0", Kind.TEXT)))
          .toList();

  /** Returns the value that a number stands for: a Double, Long, Boolean or String. */
  public Object boxed(double number) {
    return switch (kind) {
      case DOUBLE -> Double.valueOf(number);
      case INT64 -> Long.valueOf((long) number);
      case BOOLEAN -> Boolean.valueOf(number != 0);
      case TEXT -> WORDS.get((int) number);
    };
  }

  /** Returns the number that stands for a value; NaN for null. */
  public static double number(@Nullable Object value) {
    if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    } else if (value instanceof Number number) {
      return number.doubleValue();
    }
    return value == null ? Double.NaN : WORDS.indexOf(value.toString());
  }

  /** The types, under IoTDB's names. */
  public enum Kind {
    DOUBLE,
    INT64,
    BOOLEAN,
    TEXT
  }
}
