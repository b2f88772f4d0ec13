package io.infill.sql.syntax;

import io.infill.engine.InfillException;
import io.infill.fill.error.Refusals;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An expression as written, in either dialect. Once their names are resolved, equal nodes mean the
 * same.
 *
 * @param size how many nodes it holds, counting a shared one each time
 * @param text a name, an operator, a type or the words of an interval
 * @param detail what the kind of node has besides, as each {@link Op} says
 * @param written where a name or a call stands, which only a failure cares about
 */
public record Node(
    int size,
    int depth,
    Op op,
    String text,
    @Nullable Object detail,
    List<Node> args,
    @Nullable Written written) {
  /** A token of a statement. */
  public record Written(Tokens tokens, int token) {}

  private static final int MAX_DEPTH = 800;
  private static final int MAX_SIZE = 2_000_000;

  /** The kinds of expression. */
  public enum Op {
    /** A name that is not resolved. The detail is its qualifier in tables, its token on paths. */
    NAME,
    /** A column or a series; the detail is the dialect's own. */
    COLUMN,
    /** A column of the query around this one, which is the argument. */
    OUTER,
    /** The time, on paths. */
    TIME,
    /** The detail is a {@link Constant}. */
    LITERAL,
    INTERVAL,
    /** The star of count(*). */
    STAR,
    /** The text is the name in lower case, and the detail a {@link Spelling}. */
    CALL,
    DISTINCT,
    IGNORE_NULLS,
    /** A call, then its partition and its order; the detail is the dialect's own. */
    WINDOW,
    /** The detail is the dialect's own. If it is compared with a value, that is the argument. */
    SUBQUERY,
    CAST,
    NEGATE,
    ARITHMETIC,
    COMPARE,
    DIFFERS,
    /** With the text BETWEEN, the two comparisons that it stands for. */
    AND,
    OR,
    /** With the text NOT, it stands inside the test that is its argument, as in NOT IN. */
    NOT,
    IS_NULL,
    /** A value; the detail is its {@link Listed} members. */
    IN,
    /** A value and a pattern; the text is the escape character. */
    LIKE,
    REGEXP,
    /** Pairs of a test and a result, then the result if none holds. */
    CASE
  }

  /** A function's name as it was typed, which only a title cares about. */
  public record Spelling(String text) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Spelling;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  /** The members of an IN list, which are read from the text whenever they are needed. */
  public record Listed(String text, Consumer<Consumer<Node>> members) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Listed listed && text.equals(listed.text);
    }

    @Override
    public int hashCode() {
      return text.hashCode();
    }
  }

  public static Node of(Op op, String text, Node... args) {
    return of(op, text, null, List.of(args));
  }

  /** Makes a node; refuses one so deep or so large that walking it would not be safe. */
  public static Node of(Op op, String text, @Nullable Object detail, List<Node> args) {
    long size = 1;
    int depth = 0;
    for (int i = 0; i < args.size(); i++) {
      size += args.get(i).size;
      depth = Math.max(depth, args.get(i).depth);
    }
    if (depth >= MAX_DEPTH || size > MAX_SIZE) {
      throw Refusals.limit(
          "An expression passes the limit of %d levels of operators or %d parts"
              .formatted(MAX_DEPTH, MAX_SIZE));
    }
    return new Node((int) size, depth + 1, op, text, detail, List.copyOf(args), null);
  }

  /** Returns the node as one that stands at a token. */
  public Node at(Tokens tokens, int token) {
    return new Node(size, depth, op, text, detail, args, new Written(tokens, token));
  }

  /** Returns a failure that points at this node, if its place is known. */
  public InfillException blame(InfillException failure) {
    return written == null ? failure : written.tokens.blame(written.token, failure);
  }

  public static Node leaf(Op op, String text, @Nullable Object detail) {
    return new Node(1, 1, op, text, detail, List.of(), null);
  }

  public static Node of(Constant constant) {
    return leaf(Op.LITERAL, constant.text(), constant);
  }

  public static Node call(String name, List<Node> args) {
    return of(Op.CALL, name.toLowerCase(Locale.ROOT), new Spelling(name), args);
  }

  public static Node nullValue() {
    return of(new Constant(Constant.Kind.NULL, "null"));
  }

  public Node arg(int index) {
    return args.get(index);
  }

  /** Returns the value of a LITERAL, and null for any other node. */
  public @Nullable Constant constant() {
    return detail instanceof Constant constant ? constant : null;
  }

  /** Returns the detail that this kind of node has. */
  public <T> T detail(Class<T> type) {
    return type.cast(Objects.requireNonNull(detail));
  }

  public boolean isLiteral(Constant.Kind kind) {
    return detail instanceof Constant constant && constant.kind() == kind;
  }

  public boolean isCall(String function) {
    return op == Op.CALL && text.equals(function);
  }

  /** Returns the node with each argument changed. */
  public Node map(UnaryOperator<Node> change) {
    if (args.isEmpty()) {
      return this;
    }
    List<Node> changed = new ArrayList<>(args.size());
    for (Node arg : args) {
      changed.add(change.apply(arg));
    }
    Node mapped = of(op, text, detail, changed);
    return written == null ? mapped : mapped.at(written.tokens, written.token);
  }

  /** Returns the parts that AND joins. */
  public List<Node> conjuncts() {
    return op == Op.AND
        ? args.stream().flatMap(arg -> arg.conjuncts().stream()).toList()
        : List.of(this);
  }

  /** Returns whether this node or one inside it passes a test. */
  public boolean has(Predicate<Node> test) {
    if (test.test(this)) {
      return true;
    }
    for (int i = 0; i < args.size(); i++) {
      if (args.get(i).has(test)) {
        return true;
      }
    }
    return false;
  }

  public boolean has(Op kind) {
    return has(node -> node.op == kind);
  }

  /** Visits this node and all inside it. */
  public void forEach(Consumer<Node> visitor) {
    visitor.accept(this);
    for (int i = 0; i < args.size(); i++) {
      args.get(i).forEach(visitor);
    }
  }

  // A record's own methods are slow to start, and take many frames for each level.
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Node node
            && size == node.size
            && op == node.op
            && (op == Op.COLUMN || text.equals(node.text))
            && Objects.equals(detail, node.detail)
            && args.equals(node.args));
  }

  /** It looks only so deep, since each level of a large expression may be looked up. */
  @Override
  public int hashCode() {
    return hash(3);
  }

  private int hash(int levels) {
    int hash = 31 * size + (op == Op.COLUMN ? Objects.hashCode(detail) : text.hashCode());
    for (int i = 0; levels > 0 && i < Math.min(args.size(), 4); i++) {
      hash = 31 * hash + args.get(i).hash(levels - 1);
    }
    return hash;
  }
}
