package io.infill.sql.path.query;

import io.infill.sql.bind.NamedArguments;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Node;
import java.util.List;
import java.util.Locale;

/** Titles an expression as IoTDB does: {@code (root.a.b.x + 2) * 3}. */
final class PathTitles {
  private static final int CLOSED = 9;

  private final StringBuilder out = new StringBuilder();

  private PathTitles() {}

  static String of(Node node) {
    return node.op() == Node.Op.COLUMN ? node.text() : new PathTitles().add(node).out.toString();
  }

  /** Titles a column of GROUP BY TAGS as IoTDB does. */
  static String withLowerAggregates(Node node) {
    return of(lowered(node));
  }

  private static Node lowered(Node node) {
    return TypedColumns.isAggregate(node)
        ? Node.call(node.text(), node.args())
        : node.map(PathTitles::lowered);
  }

  /**
   * Titles a column that a typed query gives: its functions in lower case, and its method in
   * quotes.
   */
  static String ofTyped(Node node) {
    if (node.op() != Node.Op.CALL) {
      return node.text();
    }
    StringBuilder title = new StringBuilder(node.text()).append('(').append(ofTyped(node.arg(0)));
    for (Node option : node.args().subList(1, node.args().size())) {
      boolean isWord =
          option.op() == Node.Op.NAME
              || (option.isLiteral(Constant.Kind.TEXT) && TypedColumns.takesMethod(node));
      title
          .append(", ")
          .append(isWord ? "'" + option.text().toLowerCase(Locale.ROOT) + "'" : of(option));
    }
    return title.append(')').toString();
  }

  private static int precedence(Node node) {
    return switch (node.op()) {
      case CASE -> 0;
      case OR -> 1;
      case AND -> node.text().equals("BETWEEN") ? 3 : 2;
      case IS_NULL, IN, LIKE, REGEXP, DIFFERS -> 3;
      case COMPARE -> 4;
      case ARITHMETIC -> node.text().equals("+") || node.text().equals("-") ? 5 : 6;
      case NOT -> node.text().equals("NOT") ? 3 : 7;
      case NEGATE -> 7;
      default -> CLOSED;
    };
  }

  private PathTitles add(Node node) {
    return switch (node.op()) {
      case LITERAL ->
          add(node.isLiteral(Constant.Kind.TEXT) ? "'" + node.text() + "'" : node.text());
      case CALL -> call(node);
      case DISTINCT -> add("DISTINCT ").add(node.arg(0));
      case CAST -> add("CAST(").add(node.arg(0)).add(" AS " + node.text() + ")");
      case NEGATE -> add("-").operand(node.arg(0), CLOSED);
      case NOT ->
          node.text().equals("NOT")
              ? test(node.arg(0), "NOT ")
              : add("!").operand(node.arg(0), CLOSED);
      case ARITHMETIC, COMPARE -> joined(node, " " + node.text() + " ");
      case OR -> joined(node, " | ");
      case AND -> node.text().equals("BETWEEN") ? test(node, "") : joined(node, " & ");
      case IS_NULL, IN, LIKE, REGEXP, DIFFERS -> test(node, "");
      case CASE -> choice(node.args());
      default -> add(node.text());
    };
  }

  private PathTitles test(Node node, String not) {
    boolean between = node.op() == Node.Op.AND;
    operand(between ? node.arg(0).arg(0) : node.arg(0), precedence(node));
    return switch (node.op()) {
      case AND ->
          add(" " + not + "BETWEEN ").add(node.arg(0).arg(1)).add(" AND ").add(node.arg(1).arg(1));
      case IS_NULL -> add(" IS " + not + "NULL");
      case DIFFERS -> add(" IS " + not + "DISTINCT FROM ").add(node.arg(1));
      case IN -> add(" " + not + "IN (").members(node.detail(Node.Listed.class)).add(")");
      case LIKE, REGEXP -> add(" " + not + node.op() + " ").add(node.arg(1));
      default -> add(" IS " + not + "TRUE");
    };
  }

  private PathTitles members(Node.Listed list) {
    int start = out.length();
    list.members().accept(member -> add(out.length() == start ? "" : ",").add(member));
    return this;
  }

  private PathTitles call(Node call) {
    add(call.detail(Node.Spelling.class).text() + "(");
    String comma = call.isCall("round") || call.isCall("substring") ? "," : ", ";
    for (int i = 0; i < call.args().size(); i++) {
      Node arg = call.arg(i);
      add(i == 0 ? "" : comma);
      if (NamedArguments.isAboutNulls(arg)) {
        add("\"%s\"=\"%s\"".formatted(arg.arg(0).text(), arg.arg(1).text()));
      } else {
        add(arg);
      }
    }
    return add(")");
  }

  private PathTitles choice(List<Node> args) {
    add("CASE");
    for (int i = 0; i + 1 < args.size(); i += 2) {
      add(" WHEN ").add(args.get(i)).add(" THEN ").add(args.get(i + 1));
    }
    Node otherwise = args.get(args.size() - 1);
    return (otherwise.isLiteral(Constant.Kind.NULL) ? this : add(" ELSE ").add(otherwise))
        .add(" END");
  }

  private PathTitles joined(Node node, String between) {
    for (int i = 0; i < node.args().size(); i++) {
      add(i == 0 ? "" : between).operand(node.arg(i), precedence(node));
    }
    return this;
  }

  private PathTitles operand(Node node, int least) {
    return precedence(node) < least ? add("(").add(node).add(")") : add(node);
  }

  private PathTitles add(String text) {
    out.append(text);
    return this;
  }
}
