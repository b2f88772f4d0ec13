package io.infill.sql.path;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.fill.Condition.Comparison;
import io.infill.sql.syntax.Arguments;
import java.util.OptionalLong;

/** The tightest times that a condition writes as its lower and upper bound. */
final class TimeBounds {
  private OptionalLong lower = OptionalLong.empty();
  private OptionalLong upper = OptionalLong.empty();

  /** Reads the comparisons that AND joins. */
  TimeBounds(Where where, Arguments args) {
    add(where, args);
  }

  void requireOrdered(String clause) {
    if (hasBoth() && lower.getAsLong() > upper.getAsLong()) {
      throw invalid(
          "The range of %s is reversed: its start %s is after its end %s"
              .formatted(clause, lower.getAsLong(), upper.getAsLong()));
    }
  }

  boolean hasBoth() {
    return lower.isPresent() && upper.isPresent();
  }

  private void add(Where where, Arguments args) {
    if (where instanceof Where.Junction junction && junction.all()) {
      for (Where part : junction.parts()) {
        add(part, args);
      }
    } else if (where instanceof Where.Compare compare
        && compare.subject() == Where.TIME
        && compare.comparison() != Comparison.NOT_EQUAL) {
      long time = args.time(compare.constant());
      Comparison comparison = compare.comparison();
      if (comparison != Comparison.LESS && comparison != Comparison.LESS_OR_EQUAL) {
        lower = OptionalLong.of(Math.max(time, lower.orElse(time)));
      }
      if (comparison != Comparison.GREATER && comparison != Comparison.GREATER_OR_EQUAL) {
        upper = OptionalLong.of(Math.min(time, upper.orElse(time)));
      }
    }
  }
}
