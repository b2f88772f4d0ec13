package io.infill.sql.table.query;

import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.Node.Op;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;

/** Titles an expression that has no alias as Datalayers does: {@code locf(avg(cpu.usage))}. */
final class Titles {

  private final StringBuilder out = new StringBuilder();

  private Titles() {}

  /** A window function or a subquery is titled by its position, as in IoTDB. */
  static String of(Node node, int position) {
    if (node.has(part -> part.op() == Op.WINDOW || part.op() == Op.SUBQUERY)) {
      return "_col" + position;
    }
    return node.op() == Op.COLUMN ? node.text() : new Titles().add(node).out.toString();
  }

  private Titles add(Node node) {
    List<Node> args = node.args();
    return switch (node.op()) {
      case COLUMN -> add(node.detail(Field.class).title());
      case NAME, STAR, OUTER, TIME, WINDOW, SUBQUERY -> add(node.text());
      case DISTINCT -> add("DISTINCT ").add(node.arg(0));
      case LITERAL ->
          add(node.isLiteral(Constant.Kind.TEXT) ? "'" + node.text() + "'" : node.text());
      case INTERVAL -> add("interval '" + node.text() + "'");
      case CALL -> call(node);
      case CAST -> add("CAST(").add(node.arg(0)).add(" AS " + node.text() + ")");
      case NEGATE -> add("-").operand(node.arg(0));
      case NOT -> add("NOT ").operand(node.arg(0));
      case IS_NULL, IGNORE_NULLS -> operand(node.arg(0)).add(" " + node.text());
      case ARITHMETIC, COMPARE, DIFFERS, REGEXP -> operands(args, " " + node.text() + " ");
      case AND, OR -> operands(args, " " + node.op() + " ");
      case LIKE -> operands(args, " LIKE ");
      case IN -> operand(node.arg(0)).add(" IN (").members(node.detail(Node.Listed.class)).add(")");
      case CASE -> choice(args);
    };
  }

  private Titles call(Node call) {
    add(call.text() + "(");
    for (int i = 0; i < call.args().size(); i++) {
      Node arg = call.arg(i);
      add(i == 0 ? "" : ",");
      if (call.isCall("value") && arg.op() == Op.LITERAL) {
        add(typed(Objects.requireNonNull(arg.constant())));
      } else {
        add(arg);
      }
    }
    return add(")");
  }

  private static String typed(Constant constant) {
    String text = constant.text();
    return switch (constant.kind()) {
      case INTEGER -> "Int64(" + text + ")";
      case DECIMAL -> "Float64(" + plain(Double.parseDouble(text)) + ")";
      case BOOLEAN -> "Boolean(" + text + ")";
      case TEXT -> "Utf8(\"" + text + "\")";
      default -> text;
    };
  }

  private static String plain(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }

  private Titles choice(List<Node> args) {
    add("CASE");
    for (int i = 0; i + 1 < args.size(); i += 2) {
      add(" WHEN ").add(args.get(i)).add(" THEN ").add(args.get(i + 1));
    }
    return add(" ELSE ").add(args.get(args.size() - 1)).add(" END");
  }

  private Titles operands(List<Node> nodes, String between) {
    for (int i = 0; i < nodes.size(); i++) {
      add(i == 0 ? "" : between).operand(nodes.get(i));
    }
    return this;
  }

  private Titles members(Node.Listed list) {
    int start = out.length();
    list.members().accept(member -> add(out.length() == start ? "" : ",").operand(member));
    return this;
  }

  private Titles operand(Node node) {
    boolean closed = node.args().isEmpty() || node.op() == Op.CALL || node.op() == Op.CAST;
    return closed ? add(node) : add("(").add(node).add(")");
  }

  private Titles add(String text) {
    out.append(text);
    return this;
  }
}
