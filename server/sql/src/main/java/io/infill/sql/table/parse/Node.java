package io.infill.sql.table.parse;

import io.infill.engine.InfillException;
import io.infill.sql.syntax.Constant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An expression as written. Once their names are resolved, equal nodes mean the same.
 *
 * @param size how many nodes it holds, counting a shared one each time
 * @param text a name, an operator, a type or the words of an interval
 * @param constant the value of a LITERAL
 */
public record Node(
    int size, int depth, Op op, String text, @Nullable Constant constant, List<Node> args) {
  private static final int MAX_DEPTH = 500;
  private static final int MAX_SIZE = 2_000_000;

  /** The kinds of expression. */
  public enum Op {
    /** A column or an alias. */
    NAME,
    COLUMN,
    LITERAL,
    INTERVAL,
    /** The star of count(*), or of a select list. */
    STAR,
    CALL,
    IGNORE_NULLS,
    CAST,
    NEGATE,
    ARITHMETIC,
    COMPARE,
    AND,
    OR,
    NOT,
    IS_NULL,
    /** A value, then the members of the list. */
    IN,
    /** A value and a pattern; the text is the escape character. */
    LIKE,
    /** Pairs of a test and a result, then the result if none holds. */
    CASE
  }

  public static Node of(Op op, String text, Node... args) {
    return of(op, text, List.of(args));
  }

  /** Makes a node; refuses one so deep or so large that walking it would not be safe. */
  public static Node of(Op op, String text, List<Node> args) {
    long size = 1;
    int depth = 0;
    for (Node arg : args) {
      size += arg.size;
      depth = Math.max(depth, arg.depth);
    }
    if (depth >= MAX_DEPTH || size > MAX_SIZE) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "An expression passes the limit of %d levels of operators or %d parts"
              .formatted(MAX_DEPTH, MAX_SIZE));
    }
    return new Node((int) size, depth + 1, op, text, null, List.copyOf(args));
  }

  public static Node of(Constant constant) {
    return new Node(1, 1, Op.LITERAL, constant.text(), constant, List.of());
  }

  public static Node nullValue() {
    return of(new Constant(Constant.Kind.NULL, "null"));
  }

  public Node arg(int index) {
    return args.get(index);
  }

  public boolean isLiteral(Constant.Kind kind) {
    return constant != null && constant.kind() == kind;
  }

  public boolean isCall(String function) {
    return op == Op.CALL && text.equals(function);
  }

  /** Returns whether this node or one inside it passes a test. */
  public boolean has(Predicate<Node> test) {
    if (test.test(this)) {
      return true;
    }
    for (Node arg : args) {
      if (arg.has(test)) {
        return true;
      }
    }
    return false;
  }

  /** Visits this node and all inside it. */
  public void forEach(Consumer<Node> visitor) {
    visitor.accept(this);
    for (Node arg : args) {
      arg.forEach(visitor);
    }
  }
}
