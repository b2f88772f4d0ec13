package io.infill.sql.table.query;

import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.join.JoinKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Says to which series the columns of a join belong. Where rows are matched by time, what the one
 * side adds to the rows of the other continues that side's series.
 *
 * @param width how many columns the left side has
 */
record JoinedSeries(int width, JoinKind kind, boolean isAsOf) {
  /** Returns the fields of both sides, once they have met by a condition. */
  List<Field> on(List<Field> fields, Expr condition) {
    List<Field> joined = fields;
    for (Expr test : Logic.conjuncts(condition)) {
      List<Field> times =
          joined.stream()
              .filter(field -> isTime(field) && test.reads().get(field.column()))
              .toList();
      boolean spans = test.reads().previousSetBit(width - 1) >= 0 && test.reads().length() > width;
      if (spans && (isAsOf || kind == JoinKind.LEFT || kind == JoinKind.RIGHT)) {
        for (Field time : times) {
          if (leads(time)) {
            return joined.stream()
                .map(field -> leads(field) ? field : field.from(time.origin()))
                .toList();
          }
        }
      } else if (spans
          && kind == JoinKind.INNER
          && test.isCall("=")
          && times.size() == 2
          && test.args().stream().allMatch(Slot.class::isInstance)) {
        joined = equated(joined, times.get(0).column(), times.get(1).column());
        joined = equated(joined, times.get(1).column(), times.get(0).column());
      }
    }
    return joined;
  }

  /** Returns them once USING has merged pairs of the two sides' columns into more columns. */
  List<Field> merged(List<Field> fields, List<Field> lefts, List<Field> rights, int first) {
    List<Field> joined = new ArrayList<>(fields);
    List<Field> leading = kind == JoinKind.RIGHT ? rights : lefts;
    for (int i = 0; i < lefts.size(); i++) {
      Field left = lefts.get(i);
      Origin origin = fields.get(fields.indexOf(leading.get(i))).origin();
      joined.add(
          i,
          new Field(first + i, left.name(), List.of(), left.name(), left.isTime(), false, origin));
    }
    if (kind == JoinKind.FULL) {
      // Only the merged columns have a value in the rows of either side.
      List<Integer> pairs = Lists.joined(lefts, rights).stream().map(Field::column).toList();
      IntUnaryOperator merging =
          column -> pairs.contains(column) ? first + pairs.indexOf(column) % lefts.size() : column;
      return joined.stream().map(field -> field.from(field.origin().map(merging))).toList();
    }
    for (int i = 0; i < lefts.size(); i++) {
      joined = equated(joined, leading.get(i).column(), first + i);
    }
    return joined;
  }

  private boolean leads(Field field) {
    return field.column() < width != (kind == JoinKind.RIGHT);
  }

  private static boolean isTime(Field field) {
    return field.origin().times().contains(field.column());
  }

  /** Whatever goes by the time in one column can go by that in another. */
  private static List<Field> equated(List<Field> fields, int time, int other) {
    List<Integer> others =
        fields.stream()
            .filter(field -> field.column() == other && isTime(field))
            .findFirst()
            .map(field -> field.origin().times())
            .orElse(List.of(other));
    return fields.stream()
        .map(
            field -> {
              Origin own = field.origin();
              return !own.times().contains(time)
                  ? field
                  : field.from(
                      new Origin(
                          Lists.joined(own.times(), others).stream().distinct().toList(),
                          own.keys()));
            })
        .toList();
  }
}
