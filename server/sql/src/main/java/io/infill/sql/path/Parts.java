package io.infill.sql.path;

import static io.infill.fill.run.Refusals.mismatch;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.operator.UnionOperator;
import io.infill.fill.scan.DevicesAtInstant;
import io.infill.fill.series.DeviceBlock;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.Vector;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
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
  /** So many cells of devices whose rows are known are read by one typed query. */
  private static final int BLOCK_CELLS = 16 << 10;

  private static final int MOST_IN_BLOCK = 128;

  /** Texts may be large, so fewer of them are held at once. */
  private static final int BLOCK_TEXTS = 32;

  private final PathPlanner query;
  private final List<Node> nodes;
  private final List<List<Ref>> refs;
  private final List<Object> parts;

  /** For each node, what a part shows that lacks it. */
  private final List<Vector> absent = new ArrayList<>();

  private boolean allTyped = true;

  Parts(PathPlanner query) {
    this.query = query;
    nodes = query.nodes;
    refs = nodes.stream().map(Ref::in).toList();
    parts = parts(query);
    findTypes();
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

  /**
   * Plans one part for each combination of types that the parts have, and refuses those that clash.
   */
  private void findTypes() {
    @Nullable Object[] owners = new Object[nodes.size()];
    DataType[] types = new DataType[nodes.size()];
    Set<List<@Nullable DataType>> seen = new HashSet<>();
    List<@Nullable DataType> last = List.of();
    boolean alike =
        refs.size() == 1 && refs.get(0).size() == 1 && refs.get(0).get(0).isAlikeInAllParts();
    for (Object part : alike && parts.size() > 1 ? parts.subList(0, 1) : parts) {
      List<@Nullable DataType> signature = signature(part);
      if (signature.equals(last) || !seen.add(signature)) {
        continue;
      }
      last = signature;
      List<Integer> present = present(part);
      PartPlanner planner = new PartPlanner(query, part, present.stream().map(nodes::get).toList());
      allTyped &= planner.typed(null) != null;
      List<DataType> own = planner.plan().types();
      for (int i = 0; i < present.size(); i++) {
        int column = present.get(i);
        Object owner = owners[column];
        if (owner != null && types[column] != own.get(1 + i)) {
          throw clash(column, owner, part);
        }
        owners[column] = owner == null ? part : owner;
        types[column] = own.get(1 + i);
      }
    }
    for (int i = 0; i < types.length; i++) {
      absent.add(
          nodes.get(i).isCall("filled")
              ? Literal.FALSE.value()
              : Vector.constant(owners[i] == null ? DataType.DOUBLE : types[i]));
    }
  }

  private List<@Nullable DataType> signature(Object part) {
    List<@Nullable DataType> types = new ArrayList<>();
    for (List<Ref> named : refs) {
      for (Ref ref : named) {
        ref.series(part).forEach(series -> types.add(series.type()));
        types.add(null);
      }
    }
    return types;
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

  private List<DataType> types() {
    List<DataType> types = new ArrayList<>(List.of(DataType.TIMESTAMP));
    query.partTitles.forEach(title -> types.add(DataType.TEXT));
    absent.forEach(value -> types.add(value.type()));
    return types;
  }

  /** ORDER BY TIME alone orders the rows of each device; before another key it orders them all. */
  Operator plan(List<Ordering.Key> written) {
    List<Ordering.Key> order = written;
    if (!query.statement.byDevice()) {
      return PathPlanner.sorted(
          append(List.of(), Long.MAX_VALUE),
          Lists.joined(
              order, query.hasTime() ? List.of(new Ordering.Key(0, false, false)) : List.of()),
          query.needed);
    } else if (!order.isEmpty() && order.get(0).column() == 1) {
      if (order.get(0).descending()) {
        Collections.reverse(parts);
      }
      return append(order.subList(1, order.size()), query.needed);
    } else if (order.isEmpty() || (order.size() == 1 && order.get(0).column() == 0)) {
      return append(order, query.needed);
    }
    boolean byTime = order.get(0).column() == 0 && query.needed != Long.MAX_VALUE;
    return PathPlanner.sorted(
        append(byTime ? order.subList(0, 1) : List.of(), byTime ? query.needed : Long.MAX_VALUE),
        order,
        query.needed);
  }

  /** Returns the parts one after another, each in an order and with at least so many rows. */
  private Operator append(List<Ordering.Key> order, long limit) {
    boolean byTime = order.isEmpty() || order.get(0).column() == 0;
    long rows = query.rows.count();
    boolean hasText = absent.stream().anyMatch(Vector::isText);
    long fitting =
        rows <= 0 ? 0 : (hasText ? BLOCK_TEXTS : BLOCK_CELLS) / Math.max(rows, 1) / nodes.size();
    int size =
        (int) Math.min(Math.min(MOST_IN_BLOCK, fitting), (limit - 1) / Math.max(rows, 1) + 1);
    if (allTyped && byTime && query.statement.byDevice() && query.testsOnlyTime() && size > 1) {
      boolean descending = !order.isEmpty() && order.get(0).descending();
      IntFunction<Operator> blocks =
          i -> block(parts.subList(i * size, Math.min(parts.size(), (i + 1) * size)), descending);
      return new UnionOperator(
          types(), (parts.size() + size - 1) / size, blocks, List.of(), limit == Long.MAX_VALUE);
    }
    return new UnionOperator(
        types(),
        parts.size(),
        i -> PathPlanner.sorted(part(parts.get(i)), order, limit),
        List.of(),
        false);
  }

  private Operator block(List<Object> devices, boolean descending) {
    List<String> names = devices.stream().map(String.class::cast).toList();
    long[] instants = query.instants;
    List<DataType> types = absent.stream().map(Vector::type).toList();
    if (instants != null
        && query.rows.count() == 1
        && nodes.stream().allMatch(node -> node.op() == Node.Op.COLUMN)
        && DevicesAtInstant.canFill(query.fill, types)) {
      List<@Nullable Series> series = new ArrayList<>(devices.size() * nodes.size());
      for (Object device : devices) {
        for (Node node : nodes) {
          List<Series> own = Ref.of(node).series(device);
          series.add(own.isEmpty() ? null : own.get(0));
        }
      }
      return new DevicesAtInstant(instants[0], query.fill, names, series, types());
    }
    List<Select> columns = new ArrayList<>();
    int[] sources = new int[devices.size() * nodes.size()];
    int next = 0;
    for (Object device : devices) {
      for (Node node : nodes) {
        Select select = TypedColumns.of(query.run, node, device);
        sources[next++] = select == null ? -1 : columns.size();
        if (select != null) {
          columns.add(select);
        }
      }
    }
    Query typed = new PartPlanner(query, devices.get(0), nodes).query(columns);
    return new DeviceBlock(
        descending ? typed.descending() : typed, (int) query.rows.count(), names, sources, absent);
  }

  private Operator part(Object part) {
    List<Integer> present = present(part);
    Operator own = new PartPlanner(query, part, present.stream().map(nodes::get).toList()).plan();
    List<Expr> columns = new ArrayList<>(List.of(own.slot(0)));
    for (Object name : part instanceof List<?> values ? values : List.of(part)) {
      columns.add(
          name == null
              ? Literal.nullOf(DataType.TEXT)
              : Literal.of(Vector.constant(DataType.TEXT, ((String) name).getBytes(UTF_8))));
    }
    int first = columns.size();
    absent.forEach(value -> columns.add(Literal.of(value)));
    List<DataType> types = own.types();
    for (int i = 0; i < present.size(); i++) {
      columns.set(first + present.get(i), new Slot(1 + i, types.get(1 + i)));
    }
    return ProjectOperator.of(own, columns);
  }
}
