package io.infill.fill.function;

import io.infill.fill.Aggregate;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Expr;
import io.infill.fill.ops.Policy;
import io.infill.fill.over.WindowFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Every function of both dialects, by its name in lower case. Each file of this package adds its
 * own, so a new function is one entry in one of them. It never changes once it is made.
 */
public final class Catalogue {
  private static final Catalogue ALL = new Catalogue();

  private final Map<String, List<FunctionEntry>> byName = new HashMap<>();
  private final Map<String, String> synonyms = new HashMap<>();

  private Catalogue() {
    MathFunctions.define(this);
    TextFunctions.define(this);
    ChoiceFunctions.define(this);
    TimeFunctions.define(this);
    AggregateFunctions.define(this);
    for (WindowFunction kind : WindowFunction.values()) {
      add(kind.title(), new FunctionEntry.OfWindow(kind));
    }
    for (Policy.Method method : Policy.Method.values()) {
      for (String name : method.functions()) {
        if (name.equals(method.functions().get(0))) {
          add(name, new FunctionEntry.Filler(method));
        } else {
          synonym(name, method.functions().get(0));
        }
      }
    }
    for (String name :
        List.of(
            "diff",
            "stuck",
            "spike",
            "count_time",
            "date_bin",
            "date_bin_gapfill",
            "time_slice",
            "fill_low",
            "fill_high",
            "fill_method",
            "ts_first_value",
            "ts_last_value")) {
      add(name, new FunctionEntry.OfPlan());
    }
  }

  void add(String name, FunctionEntry definition) {
    byName.computeIfAbsent(name, unused -> new ArrayList<>(1)).add(definition);
  }

  void scalar(String name, Function<CallArguments, Expr> binder) {
    add(name, new FunctionEntry.Scalar(binder));
  }

  /** Adds a function of one row that takes memory or time, and so needs the context of its run. */
  void running(String name, Function<CallArguments, Expr> binder) {
    scalar(name, args -> args.forEachRun(null, binder));
  }

  void aggregate(
      String name, @Nullable Aggregate ofSeries, Function<CallArguments, AggregateCall> binder) {
    add(name, new FunctionEntry.OfRows(binder, ofSeries));
  }

  /** Adds a spelling that is read, and titled, as another. */
  void synonym(String spelling, String name) {
    synonyms.put(spelling, name);
  }

  /** Returns the name that a spelling stands for, if it is a synonym. */
  public static @Nullable String nameOf(String spelling) {
    return ALL.synonyms.get(spelling);
  }

  /**
   * Returns the entry of a kind that has a name. One name may be of two kinds, as first_value is.
   */
  public static <D extends FunctionEntry> @Nullable D find(String name, Class<D> kind) {
    List<FunctionEntry> entries = ALL.byName.getOrDefault(name, List.of());
    for (int i = 0; i < entries.size(); i++) {
      if (kind.isInstance(entries.get(i))) {
        return kind.cast(entries.get(i));
      }
    }
    return null;
  }

  /** Returns the names that have an entry of a kind, in order. */
  public static List<String> names(Class<? extends FunctionEntry> kind) {
    return ALL.byName.keySet().stream()
        .filter(name -> Character.isLetter(name.charAt(0)) && find(name, kind) != null)
        .sorted()
        .toList();
  }
}
