package io.infill.http.console.data;

import io.infill.fill.ops.Policy.Method;
import io.infill.fill.silence.TickRange;
import io.infill.fill.text.TimeText;
import io.infill.fill.time.Cadence;
import io.infill.sql.client.TableSeries;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes SQL about one sensor, in the dialect that it is stored in. Names and tags stay text. */
public final class SensorSql {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z_]\\w*");

  /** The plain words that are no name of a series on their own. */
  private static final Set<String> KEYWORDS =
      Set.of("from", "not", "null", "true", "false", "nan", "infinity", "time", "timestamp");

  private static final int EXAMPLE_STEPS = 300;

  private final DeviceSensor sensor;
  private final Clock clock;
  private final @Nullable TableSeries rows;
  private final String column;

  private SensorSql(DeviceSensor sensor, Clock clock) {
    this.sensor = sensor;
    this.clock = clock;
    rows = sensor.device().rows();
    String name = sensor.series().measurement();
    boolean isPlain =
        PLAIN.matcher(name).matches() && !KEYWORDS.contains(name.toLowerCase(Locale.ROOT));
    column = rows != null ? quote('"', name) : isPlain ? name : quote('`', name);
  }

  /** Returns a script that gives what a chart shows: the measured values, then each method's. */
  public static String behind(
      DeviceSensor sensor, Trace trace, List<Method> methods, OptionalLong reach, Clock clock) {
    SensorSql sql = new SensorSql(sensor, clock);
    List<String> script = new ArrayList<>();
    script.add(
        trace.isRaw() ? sql.points(trace.span()) : sql.extremes(trace.span(), trace.width()));
    long step = trace.cadence().map(Cadence::spacing).orElse(trace.width());
    long every = step * ((trace.width() - 1) / step + 1);
    // The grid runs through a measured point, so that it meets the others where it can.
    long from = trace.span().from();
    long point = trace.buckets().isEmpty() ? from : trace.buckets().get(0).firstTime();
    long start = from + Math.floorMod(point - from, step);
    TickRange grid = new TickRange(start < trace.span().to() ? start : from, trace.span().to());
    methods.forEach(method -> sql.filled(grid, every, method, reach).ifPresent(script::add));
    return String.join(";\n\n", script);
  }

  /** Returns statements to try on a series of numbers that has points, by their titles. */
  public static Map<String, String> examples(DeviceSensor sensor, ViewReader reader) {
    SensorSql sql = new SensorSql(sensor, reader.clock());
    TickRange all = reader.extent(List.of(sensor.series())).orElseThrow();
    Cadence cadence =
        reader
            .silences(OptionalLong.empty())
            .cadence(sensor.series())
            .orElse(Cadence.every(all.length()));
    long step = cadence.spacing();
    TickRange end = all.last(Math.min(step, all.length() / EXAMPLE_STEPS + 1) * EXAMPLE_STEPS + 1);
    Map<String, String> examples = new LinkedHashMap<>();
    examples.put("The latest points", sql.points(end));
    sql.filled(end, step, Method.LINEAR, OptionalLong.empty())
        .ifPresent(text -> examples.put("Fill gaps with a line", text));
    sql.filled(end, step, Method.ESTIMATE, OptionalLong.empty())
        .ifPresent(text -> examples.put("Estimate gaps, with a band", text));
    examples.put("Lows and highs over time", sql.extremes(all, step * (all.part(100) / step + 1)));
    if (sql.rows == null) {
      examples.put("List the gaps", "show gaps " + sensor.series().path());
      examples.put("The last value of each sensor", "select last * from " + sensor.device().id());
    } else {
      String table =
          quote('"', sql.rows.table().database()) + '.' + quote('"', sql.rows.table().table());
      examples.put("List the gaps", "show gaps " + table);
      examples.put("Silent devices", "show silent " + table);
    }
    return examples;
  }

  private String points(TickRange span) {
    return rows == null
        ? "select " + column + from(span)
        : "select %1$s, %2$s%3$s\norder by %1$s".formatted(timeColumn(), column, from(span));
  }

  private String extremes(TickRange span, long width) {
    List<String> functions =
        !sensor.series().type().isNumeric()
            ? rows == null ? List.of("first_value", "last_value") : List.of("first", "last")
            : rows == null ? List.of("min_value", "max_value") : List.of("min", "max");
    String list = "%2$s(%1$s), %3$s(%1$s)".formatted(column, functions.get(0), functions.get(1));
    return rows == null
        ? "select %s\nfrom %s\ngroup by ([%s, %s), %s)"
            .formatted(
                list, sensor.device().id(), time(span.from()), time(span.to()), length(width))
        : binned("date_bin", width, list, span) + " order by 1";
  }

  /** Returns a grid of filled values, unless tables lack the method. */
  private Optional<String> filled(TickRange span, long every, Method method, OptionalLong reach) {
    boolean isNumeric = sensor.series().type().isNumeric();
    String value = rows == null ? column : (isNumeric ? "avg(" : "last(") + column + ")";
    String list =
        method == Method.ESTIMATE
            ? "%1$s, fill_low(%1$s), fill_high(%1$s)".formatted(value)
            : value;
    String length = reach.isEmpty() ? "" : length(reach.getAsLong());
    if (rows == null) {
      String limit = reach.isEmpty() ? "" : (method.bridges() ? ", maxgap " : ", ") + length;
      return Optional.of(
          "select %s%s\nevery %s fill(%s%s)"
              .formatted(list, from(span), length(every), ChartFills.word(method), limit));
    }
    String limit = reach.isEmpty() ? "" : (method.bridges() ? " maxgap " : " time_bound ") + length;
    return Optional.of(
            binned("date_bin_gapfill", every, list, span)
                + " fill method "
                + ChartFills.word(method)
                + limit)
        .filter(unused -> method != Method.NEXT);
  }

  private String binned(String function, long width, String list, TickRange span) {
    return "select %s(%s, %s, %s) as bin, %s%s\ngroup by 1"
        .formatted(function, length(width), timeColumn(), time(span.from()), list, from(span));
  }

  private String from(TickRange span) {
    StringBuilder sql = new StringBuilder("\nfrom ");
    if (rows == null) {
      sql.append(sensor.device().id()).append("\nwhere ");
    } else {
      sql.append(quote('"', rows.table().database())).append('.');
      sql.append(quote('"', rows.table().table())).append("\nwhere ");
      rows.tags()
          .forEach(tag -> sql.append(quote('"', tag.name())).append(test(tag)).append(" and "));
    }
    // A span that ends just past a point reads better with that point.
    boolean endsOnPoint = Math.floorMod(span.to(), clock.precision().ticksPerSecond()) == 1;
    String end = endsOnPoint ? "<= " + time(span.to() - 1) : "< " + time(span.to());
    return sql + "%1$s >= %2$s and %1$s %3$s".formatted(timeColumn(), time(span.from()), end);
  }

  private static String test(TableSeries.Tag tag) {
    String text = tag.text();
    if (text == null) {
      return " is null";
    }
    return " = "
        + switch (tag.type()) {
          case TEXT, STRING, DATE -> quote('\'', text);
          case BLOB -> "X" + quote('\'', text.substring("0x".length()));
          default -> text;
        };
  }

  private String timeColumn() {
    return rows == null || rows.time().equals("time") ? "time" : quote('"', rows.time());
  }

  private String time(long ticks) {
    String text = TimeText.format(ticks, clock.precision(), ZoneOffset.UTC);
    // A year with a sign is no literal.
    return Character.isDigit(text.charAt(0))
        ? text.replaceFirst("\\.0+Z", "Z")
        : Long.toString(ticks);
  }

  private String length(long ticks) {
    for (ChronoUnit unit : Clock.UNITS) {
      long each = clock.precision().ticks(unit.getDuration());
      if (ticks % each == 0) {
        return ticks / each + unit.name().substring(0, 1).toLowerCase(Locale.ROOT);
      }
    }
    return ticks + clock.precision().symbol();
  }

  private static String quote(char mark, String text) {
    String one = String.valueOf(mark);
    return one + text.replace(one, one + one) + one;
  }
}
