package io.infill.files.options;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.files.cells.DateOrder;
import io.infill.files.cells.TimeUnit;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of {@link ReadOption}s. Immutable; a getter gives null where nothing was said. */
public final class ReadOptions {
  /** The decimal mark. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** How to read a local time that a clock change repeats or skips. */
  public enum ClockChange {
    EARLIER,
    LATER,
    ORDERED
  }

  private final Map<ReadOption, List<Object>> given = new EnumMap<>(ReadOption.class);

  private final boolean hasHoles;

  private ReadOptions(boolean hasHoles) {
    this.hasHoles = hasHoles;
  }

  /** Returns options that leave everything to the file. */
  public static ReadOptions none() {
    return new ReadOptions(false);
  }

  /** Returns these options for a command that fills, to which NaN is a hole like any other. */
  public ReadOptions withNanAsHole() {
    ReadOptions more = new ReadOptions(true);
    more.given.putAll(given);
    return more;
  }

  public boolean isNanHole() {
    return hasHoles;
  }

  /** Returns these options and one more, or refuses its value. */
  public ReadOptions with(ReadOption option, String value) {
    ReadOptions more = new ReadOptions(hasHoles);
    more.given.putAll(given);
    List<Object> values = new ArrayList<>(option.repeats() ? all(option, Object.class) : List.of());
    try {
      values.add(parse(option, value));
    } catch (IllegalArgumentException e) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "Invalid value for option '%s': %s. %s"
              .formatted(option.flag(), shown(value), option.help()),
          e);
    }
    more.given.put(option, values);
    return more;
  }

  private static Object parse(ReadOption option, String value) {
    String constant = value.toUpperCase(Locale.ROOT);
    return switch (option) {
      case ENCODING -> Charset.forName(value);
      case INTERVAL_COLUMNS -> Guess.valueOf(constant);
      case HEADER_LINE, LAST_LINE -> Long.parseLong(value);
      case TIME_UNIT -> TimeUnit.valueOf(constant);
      case DATE_ORDER -> DateOrder.valueOf(constant);
      case CLOCK_CHANGE -> ClockChange.valueOf(constant);
      case DECIMAL -> Decimal.valueOf(constant);
      case TYPE -> Typed.of(value);
      default -> value;
    };
  }

  private enum Guess {
    AUTO,
    NONE
  }

  private record Typed(String column, DataType type) {
    static Typed of(String text) {
      int equals = text.lastIndexOf('=');
      if (equals < 0) {
        throw new IllegalArgumentException(text);
      }
      return new Typed(
          text.substring(0, equals),
          DataType.valueOf(text.substring(equals + 1).toUpperCase(Locale.ROOT)));
    }
  }

  private <T> List<T> all(ReadOption option, Class<T> type) {
    return given.getOrDefault(option, List.of()).stream().map(type::cast).toList();
  }

  private <T> @Nullable T one(ReadOption option, Class<T> type) {
    List<Object> values = given.get(option);
    return values == null ? null : type.cast(values.get(0));
  }

  public @Nullable Charset encoding() {
    return one(ReadOption.ENCODING, Charset.class);
  }

  public @Nullable String separator() {
    return one(ReadOption.SEPARATOR, String.class);
  }

  public @Nullable Long headerLine() {
    return one(ReadOption.HEADER_LINE, Long.class);
  }

  public @Nullable TimeUnit timeUnit() {
    return one(ReadOption.TIME_UNIT, TimeUnit.class);
  }

  public @Nullable String timePattern() {
    return one(ReadOption.TIME_PATTERN, String.class);
  }

  public @Nullable DateOrder dateOrder() {
    return one(ReadOption.DATE_ORDER, DateOrder.class);
  }

  public @Nullable ClockChange clockChange() {
    return one(ReadOption.CLOCK_CHANGE, ClockChange.class);
  }

  public @Nullable Decimal decimal() {
    return one(ReadOption.DECIMAL, Decimal.class);
  }

  public @Nullable String sheet() {
    return one(ReadOption.SHEET, String.class);
  }

  public @Nullable String array() {
    return one(ReadOption.ARRAY, String.class);
  }

  public @Nullable Long lastLine() {
    return one(ReadOption.LAST_LINE, Long.class);
  }

  public @Nullable String zoneColumn() {
    return one(ReadOption.ZONE_COLUMN, String.class);
  }

  public boolean findsIntervals() {
    return one(ReadOption.INTERVAL_COLUMNS, Guess.class) != Guess.NONE;
  }

  public List<String> deviceColumns() {
    return all(ReadOption.DEVICE_COLUMN, String.class);
  }

  public List<String> kept() {
    return all(ReadOption.KEEP, String.class);
  }

  public List<String> timeColumns() {
    return all(ReadOption.TIME_COLUMN, String.class);
  }

  public List<String> offs() {
    return all(ReadOption.OFF, String.class);
  }

  public List<String> nulls() {
    return all(ReadOption.NULL, String.class);
  }

  /** Returns the type that was named for each column. */
  public Map<String, DataType> types() {
    Map<String, DataType> types = new LinkedHashMap<>();
    all(ReadOption.TYPE, Typed.class).forEach(typed -> types.put(typed.column, typed.type));
    return types;
  }
}
