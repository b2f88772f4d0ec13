package io.infill.sql.bind;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import io.infill.fill.Step;
import io.infill.fill.ops.Policy;
import io.infill.fill.text.Span;
import io.infill.fill.text.ValueText;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** FILL, with one method or with one for each type. */
public record FillClause(List<Written> methods) {

  /** A named method with its ranges, or no name and the one constant to fill with. */
  public record Written(int type, int name, List<Integer> constants, List<FillOption> options) {
    Fill bind(Arguments args) {
      return args.at(name == ABSENT ? constants.get(0) : name, () -> read(args));
    }

    private Fill read(Arguments args) {
      if (name == ABSENT) {
        return constant(args.constant(constants.get(0)));
      }
      Policy.Method method = FillOption.method(args, name, Policy.Method.ofNeighbours());
      if (!constants.isEmpty() && constants.size() != method.ranges()) {
        if (method.ranges() == 0) {
          throw invalid(method + " fill takes no ranges; write MAXGAP or PERIOD before a duration");
        }
        String ranges = method.ranges() == 1 ? "one range" : "two ranges, before and after,";
        throw invalid(
            method.word() + " fill takes " + ranges + " or none, but has " + constants.size());
      }
      Fill fill = Fill.named(method.word());
      int last = constants.size() - 1;
      if (last >= 0) {
        fill =
            fill.within(
                range(constants.get(0), "fill range", args),
                range(constants.get(last), "fill range", args));
      }
      fill = FillOption.apply(fill, options, args);
      int maxGap =
          options.stream()
              .filter(each -> each.is(FillOption.Name.MAXGAP, args))
              .mapToInt(FillOption::value)
              .findFirst()
              .orElse(ABSENT);
      Step before = (last >= 0 && method.looksBack()) ? calendar(constants.get(0), args) : null;
      Step after = (last >= 0 && method.looksAhead()) ? calendar(constants.get(last), args) : null;
      Step gap = maxGap == ABSENT ? null : calendar(maxGap, args);
      return before == null && after == null && gap == null
          ? fill
          : fill.inCalendarWindows(before, after, gap);
    }
  }

  public Fill bind(Arguments args) {
    Written first = methods.get(0);
    return first.type == ABSENT ? first.bind(args) : args.at(first.type, () -> byType(args));
  }

  private Fill byType(Arguments args) {
    Map<DataType, Fill> fills = new EnumMap<>(DataType.class);
    Fill all = null;
    for (Written method : methods) {
      String type = args.name(method.type);
      Fill earlier = all;
      if (type.equalsIgnoreCase("ALL")) {
        all = method.bind(args);
      } else {
        earlier = fills.put(args.pick(method.type, "type", DataType.values()), method.bind(args));
      }
      if (earlier != null) {
        throw invalid("The type " + type + " has two fills");
      }
    }
    if (all != null && !fills.isEmpty()) {
      throw invalid("A fill for ALL types cannot be joined with one for a single type");
    }
    return all != null ? all : Fill.byType(fills);
  }

  /** Returns the positive step at a token; {@code what} names it in a refusal. */
  public static Step step(int token, String what, Arguments args) {
    Constant written = args.constant(token);
    Span span = args.literals().span(written, what);
    long signs = span.months() | span.days() | span.ticks();
    if (signs <= 0) {
      throw invalid(
          "The %s must be positive, but %s is %s"
              .formatted(what, written.text(), signs == 0 ? "zero" : "negative"));
    }
    return new Step(span.months(), span.days(), span.ticks());
  }

  private static long range(int token, String what, Arguments args) {
    return args.at(token, () -> FillOption.range(args.constant(token), what, args.literals()));
  }

  /** Returns a range that has days or months, else null. */
  private static @Nullable Step calendar(int token, Arguments args) {
    Span span = args.literals().span(args.constant(token), "fill range");
    boolean onCalendar = (span.months() | span.days()) > 0 && span.ticks() >= 0;
    return onCalendar ? new Step(span.months(), span.days(), span.ticks()) : null;
  }

  private static Fill constant(Constant constant) {
    return switch (constant.kind()) {
      case NULL -> Fill.none();
      case BOOLEAN -> Fill.constant(Boolean.parseBoolean(constant.text()));
      case INTEGER, DECIMAL -> Fill.number(constant.text());
      case TEXT -> Fill.constant(constant.text());
      case HEX -> Fill.blob(Literals.bytes(constant, DataType.BLOB));
      default ->
          throw invalid(
              "FILL takes a method, a number, a truth value, a text or a blob, not "
                  + ValueText.shown(constant.text()));
    };
  }
}
