package io.infill.sql.table.expr;

import static io.infill.sql.run.Refusals.invalid;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.fill.ops.LikePattern;
import io.infill.sql.run.Refusals;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The expressions that are true, false or null. As in conditions on paths, NaN is equal to itself
 * alone, and neither less nor greater than anything.
 */
record Predicates(Binder binder) {
  Term bind(Node node) {
    return switch (node.op()) {
      case COMPARE -> compare(node.text(), binder.bind(node.arg(0)), binder.bind(node.arg(1)));
      case NOT -> binder.condition(node.arg(0), "NOT").map(DataType.BOOLEAN, it -> !(Boolean) it);
      case IS_NULL -> isNull(binder.bind(node.arg(0)));
      case IN -> in(binder.bind(node.arg(0)), node.args().subList(1, node.args().size()));
      case LIKE -> like(node);
      default -> join(node);
    };
  }

  private Term compare(String operator, Term givenLeft, Term givenRight) {
    Term right = binder.types.toward(givenRight, givenLeft.type());
    Term left = binder.types.toward(givenLeft, right.type());
    Types.common(left.type(), right.type());
    boolean differs = operator.equals("!=");
    boolean less = differs || operator.startsWith("<");
    boolean greater = differs || operator.startsWith(">");
    boolean equal = !differs && operator.endsWith("=");
    return left.with(
        right,
        DataType.BOOLEAN,
        (a, b) -> {
          if (Values.isNaN(a) != Values.isNaN(b)) {
            return differs;
          }
          int order = Values.compare(a, b);
          return order < 0 ? less : order > 0 ? greater : equal;
        });
  }

  private static Term isNull(Term value) {
    return Term.from(DataType.BOOLEAN, List.of(value), row -> value.of(row) == null);
  }

  private Term in(Term value, List<Node> list) {
    Set<Object> members = new TreeSet<>(Values::compare);
    boolean hasNull = false;
    Binder constants = Binder.ofConstants(binder.run);
    for (Node node : list) {
      Term member = binder.types.toward(constants.bind(node), value.type());
      Object given = member.value();
      hasNull |= given == null;
      if (given != null && !value.isNullLiteral()) {
        Types.common(value.type(), member.type());
        members.add(given);
      }
    }
    Boolean otherwise = hasNull ? null : Boolean.FALSE;
    return Term.from(
        DataType.BOOLEAN,
        List.of(value),
        row -> {
          Object sought = value.of(row);
          return sought == null ? null : members.contains(sought) ? Boolean.TRUE : otherwise;
        });
  }

  private Term like(Node node) {
    Term value = binder.types.require(binder.bind(node.arg(0)), DataType.STRING, "LIKE");
    Term pattern = binder.types.require(binder.bind(node.arg(1)), DataType.STRING, "LIKE");
    if (!pattern.isConstant()) {
      throw Refusals.unsupported("A LIKE pattern that is not constant");
    }
    if (!(pattern.value() instanceof byte[] written)) {
      return Term.constant(DataType.BOOLEAN, null);
    }
    LikePattern compiled = new LikePattern(backslashed(new String(written, UTF_8), node.text()));
    return value.map(DataType.BOOLEAN, text -> compiled.matches(new String((byte[]) text, UTF_8)));
  }

  /** Rewrites a pattern so that its escape character is the backslash. */
  private static String backslashed(String pattern, String escape) {
    if (escape.length() > 1) {
      throw invalid("ESCAPE takes one character");
    }
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < pattern.length(); i++) {
      boolean escapes = escape.indexOf(pattern.charAt(i)) == 0 && i + 1 < pattern.length();
      char c = pattern.charAt(escapes ? ++i : i);
      out.append(escapes || c == '\\' ? "\\" : "").append(c);
    }
    return out.toString();
  }

  private Term join(Node node) {
    List<Term> parts = new ArrayList<>();
    for (Node arg : node.args()) {
      parts.add(binder.condition(arg, node.text()));
    }
    boolean decisive = node.op() == Node.Op.OR;
    return Term.from(
        DataType.BOOLEAN,
        parts,
        row -> {
          Boolean result = !decisive;
          for (Term part : parts) {
            if (!(part.of(row) instanceof Boolean truth)) {
              result = null;
            } else if (truth == decisive) {
              return truth;
            }
          }
          return result;
        });
  }
}
