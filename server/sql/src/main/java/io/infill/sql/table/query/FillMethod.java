package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.ops.Policy;
import io.infill.fill.ops.Policy.Method;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Refusals;
import io.infill.sql.syntax.Choices;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import io.infill.sql.table.flow.NullPatch;
import io.infill.sql.table.flow.Patch;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.grammar.TableSqlParser.CountContext;
import io.infill.sql.table.grammar.TableSqlParser.FillContext;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** IoTDB's FILL METHOD clause, which fills every column of the select list from its other rows. */
final class FillMethod {
  private final List<Integer> groups = new ArrayList<>();
  private final List<Patch> patches = new ArrayList<>();
  private final int time;

  /** Reads the clause, for a select list of these types. */
  FillMethod(Execution run, Reader reader, FillContext clause, List<DataType> types) {
    Method method =
        Choices.pick(
            "fill method",
            reader.text(clause.WORD()),
            new Method[] {Method.PREVIOUS, Method.LINEAR, Method.CONSTANT});
    checkOptions(method, clause);
    clause.groups.forEach(group -> groups.add(position(reader, group, types, "FILL_GROUP")));
    boolean measures = method == Method.LINEAR || !clause.bound.isEmpty();
    time =
        clause.time == null
            ? types.indexOf(DataType.TIMESTAMP)
            : position(reader, clause.time, types, "TIME_COLUMN");
    if (time < 0 ? measures : types.get(time) != DataType.TIMESTAMP) {
      throw invalid("This fill needs a TIMESTAMP in the select list as its TIME_COLUMN");
    }
    for (int slot = 0; slot < types.size(); slot++) {
      DataType type = types.get(slot);
      Policy policy =
          method == Method.CONSTANT
              ? constant(run, reader.constant(clause.value), type)
              : neighbours(run, reader, method, clause.bound);
      patches.add(new NullPatch(slot, type, policy, measures ? time : NullPatch.NO_TIME, false));
    }
  }

  private static void checkOptions(Method method, FillContext clause) {
    if ((method == Method.CONSTANT) != (clause.value != null)) {
      throw invalid("FILL METHOD CONSTANT takes a constant, and no other method does");
    } else if (method != Method.PREVIOUS && !clause.bound.isEmpty()) {
      throw invalid("TIME_BOUND goes only with FILL METHOD PREVIOUS");
    } else if (method == Method.CONSTANT && (clause.time != null || !clause.groups.isEmpty())) {
      throw invalid("TIME_COLUMN and FILL_GROUP do not go with FILL METHOD CONSTANT");
    }
  }

  private static int position(
      Reader reader, CountContext count, List<DataType> types, String what) {
    return Clauses.position(reader.args().count(Reader.index(count), what, 0), types.size(), what);
  }

  private static Policy neighbours(Execution run, Reader reader, Method method, List<Token> bound) {
    if (method == Method.LINEAR) {
      // Distances are unsigned, so these ranges rule out a neighbour on the wrong side in time.
      return Policy.of(method).within(Long.MAX_VALUE, Long.MAX_VALUE);
    } else if (bound.isEmpty()) {
      return Policy.of(method);
    }
    String duration = bound.stream().map(reader::text).collect(Collectors.joining());
    Constant written = new Constant(Constant.Kind.DURATION, duration);
    return Policy.of(method).within(run.literals().distance(written, "TIME_BOUND"), 0);
  }

  /** Returns the fill of a column of a type with a constant. */
  static Policy constant(Execution run, Constant value, DataType type) {
    return switch (value.kind()) {
      case NULL -> Policy.NONE;
      case INTEGER, DECIMAL -> Policy.number(value.text());
      case BOOLEAN -> Policy.constant(Boolean.valueOf(value.text()));
      case TEXT -> Policy.constant(value.text());
      case HEX -> Policy.constant(Literals.bytes(value, DataType.BLOB));
      case TIME ->
          type == DataType.TIMESTAMP ? Policy.constant(run.literals().time(value)) : Policy.NONE;
      default -> throw Refusals.unsupported("Filling with a duration");
    };
  }

  /** Returns the columns by which the rows must come sorted: those of the group, then the time. */
  List<Integer> order() {
    List<Integer> order = new ArrayList<>(groups);
    if (!groups.isEmpty() && time >= 0) {
      order.add(time);
    }
    return order;
  }

  /** Returns how many of those are the group's. */
  int groupCount() {
    return groups.size();
  }

  RowStream fill(Work work, RowStream rows, Comparator<@Nullable Object[]> byGroup) {
    return rows.byGroup(
        byGroup, (first, group) -> Patch.apply(work, group, UnaryOperator.identity(), patches));
  }
}
