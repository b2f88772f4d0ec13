package io.infill.sql.path.query;

import static io.infill.fill.error.Refusals.mismatch;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.Interpolation;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.plan.Part;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.EachPart;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.Vector;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of ALIGN BY DEVICE or GROUP BY TAGS, part after part: the time, the columns that name
 * the part, and the planner's nodes. A column that a part lacks is null.
 */
final class Parts {
  private static final int SERIES_BYTES = 32;

  private final PathPlanner query;
  private final List<Node> nodes;
  private final List<List<Ref>> refs;
  private final List<Object> parts;

  private final Map<List<@Nullable Object>, Part.Pattern> patterns = new LinkedHashMap<>();

  /** For each node, the first part that has it, and its type there. */
  private final @Nullable Object[] owners;

  private final DataType[] types;

  Parts(PathPlanner query) {
    this.query = query;
    nodes = query.nodes;
    refs = nodes.stream().map(Ref::in).toList();
    parts = parts(query);
    owners = new Object[nodes.size()];
    types = new DataType[nodes.size()];
  }

  /** Returns, in order, the parts that have a column of the result. */
  static List<Object> parts(PathPlanner query) {
    Set<Object> found = new LinkedHashSet<>();
    for (PathPlanner.Output output : query.outputs) {
      List<Ref> named = Ref.in(output.node());
      if (named.size() == 1 && query.outputs.size() == 1) {
        found = named.get(0).parts();
        break;
      }
      for (Ref ref : named) {
        ref.parts().stream()
            .filter(part -> named.size() == 1 || has(output.node(), named, part))
            .forEach(found::add);
      }
    }
    List<Object> sorted = new ArrayList<>(found);
    sorted.sort(Parts::compare);
    return sorted;
  }

  private static int compare(Object one, Object other) {
    if (one instanceof String device) {
      return device.compareTo((String) other);
    }
    Comparator<@Nullable String> byValue = Comparator.nullsLast(Comparator.<String>naturalOrder());
    return Arrays.compare(
        ((List<?>) one).toArray(String[]::new), ((List<?>) other).toArray(String[]::new), byValue);
  }

  /** Returns whether a part has all the series of an expression; count_time needs only one. */
  static boolean has(Node node, List<Ref> named, Object part) {
    int found = 0;
    for (int i = 0; i < named.size(); i++) {
      found += named.get(i).series(part).isEmpty() ? 0 : 1;
    }
    return found == named.size() || (found > 0 && node.isCall("count_time"));
  }

  private List<Integer> present(Object part) {
    return IntStream.range(0, nodes.size())
        .filter(i -> has(nodes.get(i), refs.get(i), part))
        .boxed()
        .toList();
  }

  /** Returns the series of a part: those of some names, then those that its condition tests. */
  private static List<Series> seriesOf(List<Ref> named, Object part, List<Series> tested) {
    if (named.size() == 1 && tested.isEmpty()) {
      return named.get(0).series(part);
    }
    List<Series> all = new ArrayList<>();
    named.forEach(ref -> all.addAll(ref.series(part)));
    all.addAll(tested);
    return all;
  }

  /** Returns a condition without its names, and lists their series. */
  private static Node anonymous(Node node, List<Series> tested) {
    if (node.op() != Node.Op.COLUMN) {
      return node.map(arg -> anonymous(arg, tested));
    }
    List<Series> own = Ref.of(node).series(Ref.WHOLE);
    tested.addAll(own);
    return Node.leaf(Node.Op.COLUMN, "", own.size());
  }

  /** Returns all that the plan of a part depends on, but for which series fill its places. */
  private List<@Nullable Object> signature(
      List<Ref> named, Object part, @Nullable Node condition, List<Series> series) {
    List<@Nullable Object> signature = new ArrayList<>();
    signature.add(condition);
    named.forEach(ref -> signature.add(ref.series(part).size()));
    Map<Series, Integer> places = new HashMap<>();
    for (Series each : series) {
      signature.add(each.type());
      signature.add(places.putIfAbsent(each, places.size()));
      if (query.rows.kind() == RowShape.Kind.GRID) {
        signature.add(query.run.snapshot().properties(each).get(Interpolation.PROPERTY));
      }
    }
    return signature;
  }

  /** Plans a part for all that are like it, and refuses one whose types clash with another's. */
  private Part.Pattern pattern(Object part, List<Series> series) {
    List<Integer> present = present(part);
    Plan plan = new PartPlanner(query, part, present.stream().map(nodes::get).toList()).plan();
    List<DataType> own = plan.types();
    List<Integer> columns = new ArrayList<>(Collections.nCopies(nodes.size(), -1));
    for (int i = 0; i < present.size(); i++) {
      int column = present.get(i);
      Object owner = owners[column];
      if (owner != null && types[column] != own.get(1 + i)) {
        throw clash(column, owner, part);
      }
      owners[column] = owner == null ? part : owner;
      types[column] = own.get(1 + i);
      columns.set(column, 1 + i);
    }
    return new Part.Pattern(plan, series, columns);
  }

  private InfillException clash(int column, Object one, Object other) {
    Function<Object, String> spell =
        part ->
            refs.get(column).stream()
                .flatMap(ref -> ref.series(part).stream())
                .limit(2)
                .map(it -> it.path() + " is " + it.type())
                .collect(Collectors.joining(", "));
    return mismatch(
        "%s needs one type in each column, but %s and %s"
            .formatted(
                query.statement.byDevice() ? "ALIGN BY DEVICE" : "GROUP BY TAGS",
                spell.apply(one),
                spell.apply(other)));
  }

  /** ORDER BY TIME alone orders the rows of each device; before another key it orders them all. */
  Plan plan(List<Ordering.Key> order) {
    if (!query.statement.byDevice()) {
      return PathPlanner.sorted(
          each(false, List.of(), Long.MAX_VALUE),
          Lists.joined(
              order, query.hasTime() ? List.of(new Ordering.Key(0, false, false)) : List.of()));
    } else if (!order.isEmpty() && order.get(0).column() == 1) {
      return each(order.get(0).descending(), order.subList(1, order.size()), query.needed);
    } else if (order.isEmpty() || (order.size() == 1 && order.get(0).column() == 0)) {
      return each(false, order, query.needed);
    }
    boolean byTime = order.get(0).column() == 0 && query.needed != Long.MAX_VALUE;
    return PathPlanner.sorted(
        each(
            false,
            byTime ? order.subList(0, 1) : List.of(),
            byTime ? query.needed : Long.MAX_VALUE),
        order);
  }

  /** Returns the parts one after another, each in an order and with at least so many rows. */
  private Plan each(boolean reversed, List<Ordering.Key> order, long limit) {
    List<Ref> named = query.refs();
    List<Object> all = parts;
    List<Part.Pattern> patternOf = new ArrayList<>(all.size());
    List<List<Series>> testedOf = new ArrayList<>();
    boolean alike =
        named.size() == 1
            && query.testsOnlyTime()
            && query.rows.kind() != RowShape.Kind.GRID
            && named.get(0).isAlikeInAllParts();
    Memory memory = query.run.context().memory("the series that it tests");
    for (Object part : alike && all.size() > 1 ? all.subList(0, 1) : all) {
      query.run.context().check();
      Node written = query.conditionOf(part);
      List<Series> tested = new ArrayList<>(0);
      Node condition = written == null ? null : anonymous(written, tested);
      List<Series> series = seriesOf(named, part, tested);
      patternOf.add(
          patterns.computeIfAbsent(
              signature(named, part, condition, series), unused -> pattern(part, series)));
      if (condition != null) {
        testedOf.add(tested);
        memory.add((1L + tested.size()) * SERIES_BYTES);
      }
    }
    List<Vector> absent = new ArrayList<>();
    List<DataType> columns =
        Lists.joined(
            List.of(DataType.TIMESTAMP),
            Collections.nCopies(query.partTitles.size(), DataType.TEXT));
    for (int i = 0; i < types.length; i++) {
      absent.add(
          nodes.get(i).isCall("filled")
              ? Literal.FALSE.value()
              : Vector.constant(owners[i] == null ? DataType.DOUBLE : types[i]));
      columns.add(absent.get(i).type());
    }
    IntFunction<Part> each =
        place -> {
          int index = reversed ? all.size() - 1 - place : place;
          Object part = all.get(index);
          List<@Nullable String> names =
              part instanceof List<?> values
                  ? Arrays.asList(values.toArray(String[]::new))
                  : List.of((String) part);
          return new Part(
              names,
              patternOf.get(alike ? 0 : index),
              seriesOf(named, part, testedOf.isEmpty() ? List.of() : testedOf.get(index)));
        };
    return new EachPart(
        columns,
        all.size(),
        each,
        List.copyOf(patterns.values()),
        absent,
        PathPlanner.keys(columns, order),
        limit,
        query.statement.byDevice() && query.testsOnlyTime());
  }
}
