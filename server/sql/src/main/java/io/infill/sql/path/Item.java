package io.infill.sql.path;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.InfillException;
import io.infill.fill.Aggregate;
import io.infill.sql.shared.ValueText;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Choices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One entry of a select list: a series, inside calls that are listed from the outermost. */
record Item(int series, List<Call> calls, int alias) {
  static final String FILLED = "filled";

  /** A function, and its second argument if it has one. */
  record Call(int function, int method) {}

  static List<String> functions() {
    return Stream.concat(Arrays.stream(Aggregate.values()).map(Aggregate::title), Stream.of(FILLED))
        .toList();
  }

  Projection bind(Arguments args) {
    int next = 0;
    boolean filled = !calls.isEmpty() && args.tokens().is(calls.get(0).function, FILLED);
    if (filled) {
      requireNoMethod(calls.get(next++), args);
    }
    Aggregate aggregate = null;
    String method = null;
    if (next < calls.size()) {
      Call call = calls.get(next++);
      aggregate = aggregate(call, args);
      method = method(call, aggregate, args);
    }
    if (next < calls.size()) {
      throw args.tokens().unsupported(calls.get(next).function, "A function inside an aggregate");
    }
    String title = alias == ABSENT ? null : args.name(alias);
    return new Projection(args.path(series), aggregate, method, filled, title);
  }

  private static Aggregate aggregate(Call call, Arguments args) {
    String name = args.name(call.function);
    return Aggregate.named(name).orElseThrow(() -> unknown(name, call, args));
  }

  private static InfillException unknown(String name, Call call, Arguments args) {
    if (name.equalsIgnoreCase(FILLED)) {
      return args.tokens().unsupported(call.function, "filled() inside another function");
    }
    String hint =
        Aggregate.named(name + "_value")
            .map(Aggregate::title)
            .or(() -> Choices.near(name, functions()))
            .map(near -> "did you mean " + near + "?")
            .orElse("SHOW FUNCTIONS lists those that are");
    return new InfillException(
        InfillException.Kind.UNSUPPORTED,
        "The function " + ValueText.shown(name) + " is not supported; " + hint);
  }

  private static @Nullable String method(Call call, Aggregate aggregate, Arguments args) {
    if (aggregate != Aggregate.INTEGRAL && aggregate != Aggregate.TIME_WEIGHTED_AVG) {
      requireNoMethod(call, args);
    }
    return call.method == ABSENT
        ? null
        : Choices.pick("method", args.name(call.method), List.of("linear", Projection.STEPWISE));
  }

  private static void requireNoMethod(Call call, Arguments args) {
    if (call.method != ABSENT) {
      throw args.tokens()
          .syntaxError(call.method - 1, args.name(call.function) + " takes one argument");
    }
  }
}
