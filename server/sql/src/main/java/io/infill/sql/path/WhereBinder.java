package io.infill.sql.path;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.Condition;
import io.infill.fill.Condition.Comparison;
import io.infill.sql.run.Refusals;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Literals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Turns a {@link Where} into a condition on series. A name that matches many tests them all. */
final class WhereBinder {
  private final Arguments args;
  private final Function<String, List<Series>> lookUp;
  private final Map<String, List<Series>> seriesByName = new HashMap<>();

  /** A name for which the look-up gives nothing is null in every row. */
  WhereBinder(Arguments args, Function<String, List<Series>> lookUp) {
    this.args = args;
    this.lookUp = lookUp;
  }

  /** Binds the condition of a statement that takes none on values. */
  static Condition onTime(Where where, Arguments args, String statement) {
    Function<String, List<Series>> refuse =
        name -> {
          throw invalid(statement + " takes conditions on time only, not on " + name);
        };
    return new WhereBinder(args, refuse).bind(where);
  }

  /** Returns whether a condition tests any series. */
  static boolean namesSeries(Where where) {
    if (where instanceof Where.Junction junction) {
      for (Where part : junction.parts()) {
        if (namesSeries(part)) {
          return true;
        }
      }
      return false;
    }
    return where instanceof Where.Not not
        ? namesSeries(not.negated())
        : ((Where.Leaf) where).subject() != Where.TIME;
  }

  /** Returns the instants of {@code time = T} or {@code time IN (…)}; null for other conditions. */
  static long @Nullable [] instants(Where where, Arguments args) {
    if (where instanceof Where.In in && in.subject() == Where.TIME) {
      LongStream.Builder times = LongStream.builder();
      Literals literals = args.literals();
      literals.readList(args.tokens().lexerAt(in.list()), each -> times.add(literals.time(each)));
      return times.build().toArray();
    }
    return where instanceof Where.Compare compare
            && compare.subject() == Where.TIME
            && compare.comparison() == Comparison.EQUAL
        ? new long[] {args.time(compare.constant())}
        : null;
  }

  Condition bind(Where where) {
    return bind(where, false);
  }

  private Condition bind(Where where, boolean negated) {
    if (where instanceof Where.Junction junction && isBetween(junction)) {
      return onValues(junction.parts().stream().map(Where.Leaf.class::cast).toList(), negated);
    }
    if (where instanceof Where.Junction junction) {
      List<Condition> parts = new ArrayList<>();
      for (Where part : junction.parts()) {
        parts.add(bind(part, negated));
      }
      return junction.all() ? Condition.allOf(parts) : Condition.anyOf(parts);
    }
    if (where instanceof Where.Not not) {
      return bind(not.negated(), !negated).not();
    }
    Where.Leaf leaf = (Where.Leaf) where;
    return leaf.subject() == Where.TIME ? onTime(leaf) : onValues(List.of(leaf), negated);
  }

  /** Only BETWEEN makes two tests of one written name. */
  private static boolean isBetween(Where.Junction junction) {
    return junction.parts().size() == 2
        && junction.parts().get(0) instanceof Where.Leaf from
        && junction.parts().get(1) instanceof Where.Leaf to
        && from.subject() == to.subject()
        && from.subject() != Where.TIME;
  }

  private Condition onTime(Where.Leaf leaf) {
    if (leaf instanceof Where.Compare compare) {
      return Condition.time(compare.comparison(), args.time(compare.constant()));
    }
    return Condition.anyOf(
        Arrays.stream(Objects.requireNonNull(instants(leaf, args)))
            .mapToObj(time -> Condition.time(Comparison.EQUAL, time))
            .toList());
  }

  /** Binds tests of one name. Under NOT, each series that it matches must fail them. */
  private Condition onValues(List<Where.Leaf> tests, boolean negated) {
    Where.Leaf leaf = tests.get(0);
    List<Series> matched = seriesByName.computeIfAbsent(args.path(leaf.subject()), lookUp);
    if (matched.isEmpty()) {
      // A test of a missing value fails, and it must still fail once the NOTs above are applied.
      boolean holds = leaf instanceof Where.IsNull || negated;
      return holds ? Condition.always() : Condition.always().not();
    }
    List<Condition> each = new ArrayList<>();
    for (Series series : matched) {
      try {
        each.add(
            tests.size() == 1
                ? onValue(leaf, series)
                : Condition.allOf(tests.stream().map(test -> onValue(test, series)).toList()));
      } catch (InfillException e) {
        throw Refusals.at(series.path(), e);
      }
    }
    return negated ? Condition.anyOf(each) : Condition.allOf(each);
  }

  private Condition onValue(Where.Leaf leaf, Series series) {
    Literals literals = args.literals();
    if (leaf instanceof Where.Compare compare) {
      Object operand = literals.operand(args.constant(compare.constant()), series.type());
      return Condition.value(series, compare.comparison(), operand);
    } else if (leaf instanceof Where.In in) {
      List<Object> operands = new ArrayList<>();
      literals.readList(
          args.tokens().lexerAt(in.list()),
          constant -> operands.add(literals.operand(constant, series.type())));
      return Condition.in(series, operands);
    } else if (leaf instanceof Where.Like like) {
      return Condition.like(series, args.name(like.pattern()));
    } else if (leaf instanceof Where.IsNull) {
      return Condition.isNull(series);
    } else if (series.type() != DataType.BOOLEAN) {
      throw invalid("Only a BOOLEAN series is a condition on its own, not " + series.type());
    }
    return Condition.value(series, Comparison.EQUAL, true);
  }
}
