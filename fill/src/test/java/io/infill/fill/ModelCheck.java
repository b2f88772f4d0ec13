package io.infill.fill;

import static org.assertj.core.api.Assertions.fail;

import io.infill.engine.DataType;
import io.infill.fill.ModelFill.Cell;
import io.infill.fill.ModelFill.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** One random query: its columns, what the model says of each, and the comparison. */
final class ModelCheck {
  private final History history;
  private final List<Select> selects = new ArrayList<>();
  private final List<LongFunction<Cell>> columns = new ArrayList<>();
  private int padding;

  ModelCheck(History history) {
    this.history = history;
  }

  List<DataType> someTypes() {
    return Stream.generate(() -> history.pick(History.TYPES))
        .limit(1 + history.random.nextInt(3))
        .toList();
  }

  /** Adds a column with all its views. The model gives a cell for a row's key. */
  void add(Select select, LongFunction<Cell> model) {
    selects.addAll(List.of(select, select.filled(), select.previousTime(), select.nextTime()));
    columns.add(model);
  }

  /** Now and then repeats a column, since very wide queries read in another way. */
  Query query() {
    padding = history.random.nextInt(history.extent / 5) == 0 ? 1024 : 0;
    List<Select> padded = new ArrayList<>(selects);
    padded.addAll(Collections.nCopies(padding, selects.get(1)));
    return Query.select(padded);
  }

  static Cell cellAt(NavigableMap<Long, Object> points, DataType type, ModelFill fill, long time) {
    return points.containsKey(time)
        ? Cell.stored(time, points.get(time))
        : fill.empty(
            type, time, Value.of(points.lowerEntry(time)), Value.of(points.higherEntry(time)));
  }

  static NavigableMap<Long, Object> doubles(NavigableMap<Long, Object> points) {
    NavigableMap<Long, Object> widened = new TreeMap<>(points);
    widened.replaceAll((time, value) -> ((Number) value).doubleValue());
    return widened;
  }

  /** Compares the rows at some keys; a null label means a row without a time. */
  void verify(Query query, Collection<Long> keys, LongFunction<Long> label, Object... context) {
    List<List<Object>> expected = new ArrayList<>();
    for (long key : keys) {
      List<Object> row = new ArrayList<>();
      if (label.apply(key) != null) {
        row.add(label.apply(key));
      }
      for (LongFunction<Cell> column : columns) {
        Cell cell = column.apply(key);
        row.addAll(
            Arrays.asList(cell.value(), cell.filled(), cell.previousTime(), cell.nextTime()));
      }
      expected.add(row);
    }
    verifyRows(query, expected, context);
  }

  /** Compares in both orders, whole and with a random offset and limit. */
  void verifyRows(Query query, List<List<Object>> ascending, Object... context) {
    List<List<Object>> expected = new ArrayList<>(ascending);
    for (Query ordered : List.of(query, query.descending())) {
      int offset = history.random.nextInt(expected.size() + 2);
      int limit = history.random.nextInt(history.pick(List.of(4, 100)));
      String about = Arrays.toString(context) + (expected.equals(ascending) ? "" : " descending");
      compare(ordered, expected, about);
      compare(
          ordered.offset(offset).limit(limit),
          expected.stream().skip(offset).limit(limit).toList(),
          about + " offset " + offset + " limit " + limit);
      Collections.reverse(expected);
    }
  }

  private void compare(Query query, List<List<Object>> expected, String about) {
    List<List<Object>> actual = Results.list(history.executor().run(query));
    for (int i = 0; i < Math.max(actual.size(), expected.size()); i++) {
      List<Object> got =
          i < actual.size() ? actual.get(i).subList(0, actual.get(i).size() - padding) : List.of();
      List<Object> wanted = i < expected.size() ? expected.get(i) : List.of();
      if (!same(got, wanted)) {
        List<String> names = selects.stream().map(each -> each.column().name()).toList();
        fail("Row %d of %s %s is%n%s, not%n%s", i, names, about, got, wanted);
      }
    }
  }

  private static boolean same(List<Object> got, List<Object> wanted) {
    boolean same = got.size() == wanted.size();
    for (int i = 0; same && i < got.size(); i++) {
      same = Objects.equals(got.get(i), wanted.get(i)) || close(got.get(i), wanted.get(i));
    }
    return same;
  }

  /** The model rounds lines and areas in another order. */
  private static boolean close(Object got, Object wanted) {
    if (got instanceof Double one && wanted instanceof Double other) {
      return Math.abs(one - other) <= 1e-9 * Math.max(1, Math.abs(other));
    }
    return got instanceof Float one
        && wanted instanceof Float other
        && Math.abs(one - other) < 1e-5;
  }
}
