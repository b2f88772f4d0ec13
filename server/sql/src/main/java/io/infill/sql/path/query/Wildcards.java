package io.infill.sql.path.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.Series;
import io.infill.fill.error.Refusals;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.sql.bind.NamedArguments;
import io.infill.sql.catalog.Match;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Expands the names in an expression to the columns that they match below some paths. */
final class Wildcards {
  /** The most that combinations may add to the matches themselves. */
  private static final int MAX_COMBINATIONS = 100_000;

  /** What a part of an expression takes, with the title and the step that are made from it. */
  private static final int NODE_BYTES = 128;

  private final Context context;
  private final Memory memory;
  private final List<String> prefixes;
  private final Columns columns;
  private final Map<String, List<Ref>> found = new HashMap<>();

  Wildcards(Context context, List<String> prefixes, Columns columns) {
    this.context = context;
    memory = context.memory("the columns that its wildcards match");
    this.prefixes = prefixes;
    this.columns = columns;
  }

  static void requireFew(long combinations, int matches) {
    if (combinations > Math.max(MAX_COMBINATIONS, matches)) {
      throw Refusals.limit(
          "The wildcards of an expression pass the limit of " + MAX_COMBINATIONS + " combinations");
    }
  }

  private List<Ref> refs(String name, boolean counted) {
    boolean pools = counted && (name.equals("*") || name.equals("**"));
    return found.computeIfAbsent(
        pools ? "count " + name : name,
        unused -> {
          List<Match> matches = Match.below(prefixes, name, context);
          memory.add((long) matches.size() * NODE_BYTES);
          return columns.of(matches, pools);
        });
  }

  /** Says that nothing which it has made will be kept for long. */
  void release() {
    memory.release();
  }

  /** Returns an expression once for each combination of matches; a name without any gives none. */
  List<Node> expand(Node node) {
    if (node.op() == Node.Op.NAME) {
      List<Ref> refs = refs(node.text(), false);
      memory.add((long) refs.size() * NODE_BYTES);
      List<Node> each = new ArrayList<>();
      refs.forEach(ref -> each.add(ref.node()));
      return each;
    }
    return expand(node, name -> List.of());
  }

  /** {@code missing} gives what a name without a match stands for. */
  private List<Node> expand(Node node, Function<Node, List<Node>> missing) {
    // One written name may stand twice, as in BETWEEN, and is then the same series in both places.
    Map<Object, List<Node>> choices = new LinkedHashMap<>();
    substitute(
        node,
        false,
        (name, counted) -> {
          context.check();
          List<Node> matches = choices(name, counted);
          // They are held together, and count_time keeps all its matches.
          memory.add(matches.stream().mapToLong(Node::size).sum() * NODE_BYTES / 2);
          choices.put(
              Objects.requireNonNull(name.detail()),
              matches.isEmpty() ? missing.apply(name) : matches);
          return name;
        });
    List<Map<Object, Node>> combinations = List.of(Map.of());
    for (Map.Entry<Object, List<Node>> name : choices.entrySet()) {
      requireFew((long) combinations.size() * name.getValue().size(), name.getValue().size());
      // Each combination is a map of its own, and then an expression.
      long added = (long) combinations.size() * Math.max(0, name.getValue().size() - 1);
      memory.add(added * node.size() * NODE_BYTES);
      List<Map<Object, Node>> longer = new ArrayList<>();
      for (Map<Object, Node> combination : combinations) {
        for (Node match : name.getValue()) {
          Map<Object, Node> more =
              name.getValue().size() == 1 && !combination.isEmpty()
                  ? combination
                  : new HashMap<>(combination);
          more.put(name.getKey(), match);
          longer.add(more);
        }
      }
      combinations = longer;
    }
    requireFew((long) combinations.size() * node.size() / 20, combinations.size());
    return combinations.stream()
        .map(
            chosen ->
                substitute(
                    node,
                    false,
                    (name, counted) -> Objects.requireNonNull(chosen.get(name.detail()))))
        .toList();
  }

  /** count_time takes all its matches at once. */
  private List<Node> choices(Node name, boolean counted) {
    if (name.op() == Node.Op.NAME) {
      return refs(name.text(), counted).stream().map(Ref::node).toList();
    }
    List<Node> all = refs(name.text(), true).stream().map(Ref::node).toList();
    return all.isEmpty() ? all : List.of(Node.of(Node.Op.STAR, name.text(), null, all));
  }

  /** Replaces the names of series, and says of each whether it is all that count() holds. */
  private static Node substitute(
      Node node, boolean counted, BiFunction<Node, Boolean, Node> change) {
    if (node.op() == Node.Op.NAME) {
      return change.apply(node, counted);
    } else if (node.op() != Node.Op.CALL) {
      return node.map(arg -> substitute(arg, false, change));
    }
    List<Node> args = new ArrayList<>();
    for (Node arg : node.args()) {
      boolean isOption =
          !args.isEmpty() && (NamedArguments.isOption(arg) || TypedColumns.takesOptions(node));
      boolean isAll = node.isCall("count_time") && arg.op() == Node.Op.NAME;
      args.add(
          isAll
              ? change.apply(Node.leaf(Node.Op.STAR, arg.text(), arg.detail()), true)
              : isOption ? arg : substitute(arg, node.isCall("count"), change));
    }
    return Node.of(node.op(), node.text(), node.detail(), args);
  }

  /**
   * Expands a condition, which must hold for every combination of matches. That is so if each test
   * holds for every combination of its own, and a negated one fails for every one.
   *
   * @param clause names the condition if a name must match; null if such a name is null in all rows
   */
  Node condition(Node node, @Nullable String clause) {
    return condition(
        node,
        false,
        name -> {
          if (clause != null) {
            throw name.blame(
                Refusals.noSuchSeries(
                    name.text()
                        + " of "
                        + String.join(", ", prefixes)
                        + ", which "
                        + clause
                        + " names,"));
          }
          return List.of(new Ref(name.text(), List.<Series>of()).node());
        });
  }

  private Node condition(Node node, boolean negated, Function<Node, List<Node>> missing) {
    if (node.op() == Node.Op.NOT
        || node.op() == Node.Op.OR
        || (node.op() == Node.Op.AND && !node.text().equals("BETWEEN"))) {
      return node.map(arg -> condition(arg, negated != (node.op() == Node.Op.NOT), missing));
    } else if (!node.has(Node.Op.NAME)) {
      return node;
    }
    List<Node> each = expand(node, missing);
    return each.size() == 1
        ? each.get(0)
        : Node.of(negated ? Node.Op.OR : Node.Op.AND, negated ? "OR" : "AND", null, each);
  }

  /** Returns the one expression that another must expand to; {@code what} names it in a refusal. */
  Node one(Node node, String what) {
    List<Node> each = expand(node);
    if (each.size() != 1) {
      throw invalid(
          "%s must name exactly one column, but %s matches %d"
              .formatted(what, PathTitles.of(node), each.size()));
    }
    return each.get(0);
  }
}
