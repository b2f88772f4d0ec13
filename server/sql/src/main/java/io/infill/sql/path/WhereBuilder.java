package io.infill.sql.path;

import io.infill.fill.Condition.Comparison;
import io.infill.sql.path.grammar.PathSqlParser.ConjunctionContext;
import io.infill.sql.path.grammar.PathSqlParser.DisjunctionContext;
import io.infill.sql.path.grammar.PathSqlParser.NegationContext;
import io.infill.sql.path.grammar.PathSqlParser.OperandContext;
import io.infill.sql.path.grammar.PathSqlParser.TestContext;
import io.infill.sql.path.grammar.PathSqlParser.WhereContext;
import io.infill.sql.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the parse tree of a WHERE into a {@link Where}. */
final class WhereBuilder {
  private final Tokens tokens;

  WhereBuilder(Tokens tokens) {
    this.tokens = tokens;
  }

  Where build(@Nullable WhereContext where) {
    return where == null ? Where.NONE : disjunction(where.disjunction());
  }

  private Where disjunction(DisjunctionContext disjunction) {
    List<Where> alternatives = new ArrayList<>();
    for (ConjunctionContext conjunction : disjunction.conjunction()) {
      List<Where> parts = new ArrayList<>();
      for (NegationContext negation : conjunction.negation()) {
        parts.add(negation(negation));
      }
      alternatives.add(junction(true, parts));
    }
    return junction(false, alternatives);
  }

  private static Where junction(boolean all, List<Where> parts) {
    return parts.size() == 1 ? parts.get(0) : new Where.Junction(all, List.copyOf(parts));
  }

  private Where negation(NegationContext negation) {
    Where inner =
        negation.disjunction() != null
            ? disjunction(negation.disjunction())
            : test(negation.operand(), negation.test());
    return (negation.NOT().size() + negation.BANG().size()) % 2 == 0 ? inner : new Where.Not(inner);
  }

  private Where test(OperandContext left, @Nullable TestContext test) {
    if (test != null && test.operand() != null) {
      return compare(left, Indexes.of(test), test.operand());
    }
    int subject = subject(left);
    if (subject == Where.TIME && (test == null || test.IS() != null || test.LIKE() != null)) {
      throw tokens.syntaxError(
          Indexes.of(left) + 1, "expected a comparison, BETWEEN or IN after the time");
    }
    if (test == null) {
      return new Where.IsTrue(subject);
    }
    Where plain;
    if (test.BETWEEN() != null) {
      Where from =
          new Where.Compare(subject, Comparison.GREATER_OR_EQUAL, Indexes.of(test.constant(0)));
      Where to = new Where.Compare(subject, Comparison.LESS_OR_EQUAL, Indexes.of(test.constant(1)));
      plain = junction(true, List.of(from, to));
    } else if (test.IN() != null) {
      plain = new Where.In(subject, Indexes.of(test.LIST()));
    } else if (test.LIKE() != null) {
      plain = new Where.Like(subject, Indexes.of(test.STRING()));
    } else {
      plain = new Where.IsNull(subject);
    }
    return test.NOT() == null ? plain : new Where.Not(plain);
  }

  private Where compare(OperandContext left, int operator, OperandContext right) {
    boolean flipped = right.constant() == null;
    if (flipped && left.constant() == null) {
      throw tokens.unsupported(
          Indexes.of(right), "A comparison of two series (text goes in quotes)");
    }
    Comparison comparison =
        switch (tokens.kind(operator)) {
          case EQ -> Comparison.EQUAL;
          case NE -> Comparison.NOT_EQUAL;
          case LT -> flipped ? Comparison.GREATER : Comparison.LESS;
          case LE -> flipped ? Comparison.GREATER_OR_EQUAL : Comparison.LESS_OR_EQUAL;
          case GT -> flipped ? Comparison.LESS : Comparison.GREATER;
          default -> flipped ? Comparison.LESS_OR_EQUAL : Comparison.GREATER_OR_EQUAL;
        };
    return new Where.Compare(
        subject(flipped ? right : left), comparison, Indexes.of(flipped ? left : right));
  }

  private int subject(OperandContext operand) {
    if (operand.constant() != null) {
      throw tokens.unsupported(Indexes.of(operand), "A condition on constants alone");
    }
    return operand.series() == null ? Where.TIME : Indexes.of(operand);
  }
}
