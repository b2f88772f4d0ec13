package io.infill.sql.path;

import static io.infill.query.run.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import io.infill.fill.Step;
import io.infill.query.text.Span;
import io.infill.query.text.ValueText;
import io.infill.sql.bind.FillOption;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Choices;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** FILL, with one method or with one for each type. */
record FillClause(List<Method> methods) {
  /** The methods, with how many ranges each may be given. */
  enum Name {
    PREVIOUS(1),
    PREVIOUSUNTILLAST(1),
    NEXT(1),
    NEAREST(1),
    LINEAR(2),
    CIRCULAR(2),
    ESTIMATE(0);

    final int ranges;

    Name(int ranges) {
      this.ranges = ranges;
    }
  }

  /** A named method with its ranges, or no name and the one constant to fill with. */
  record Method(int type, int name, List<Integer> constants, List<FillOption> options) {
    Fill bind(Arguments args) {
      return args.at(name == ABSENT ? constants.get(0) : name, () -> read(args));
    }

    private Fill read(Arguments args) {
      if (name == ABSENT) {
        return constant(args.constant(constants.get(0)));
      }
      Name method = Choices.pick("fill method", args.name(name), Name.values());
      if (!constants.isEmpty() && constants.size() != method.ranges) {
        if (method == Name.ESTIMATE) {
          throw invalid("ESTIMATE fill takes no ranges; write MAXGAP or PERIOD before a duration");
        }
        String ranges = method.ranges == 1 ? "one range" : "two ranges, before and after,";
        throw invalid(method + " fill takes " + ranges + " or none, but has " + constants.size());
      }
      Fill fill = constants.isEmpty() ? unranged(method) : ranged(method, args);
      fill = FillOption.apply(fill, options, args);
      int maxGap =
          options.stream()
              .filter(each -> each.kind(args) == FillOption.Name.MAXGAP)
              .mapToInt(FillOption::value)
              .findFirst()
              .orElse(ABSENT);
      Step first = constants.isEmpty() ? null : calendar(constants.get(0), args);
      Step before = method == Name.NEXT ? null : first;
      Step after =
          switch (method) {
            case NEXT, NEAREST -> first;
            default -> constants.size() == 2 ? calendar(constants.get(1), args) : null;
          };
      Step gap = maxGap == ABSENT ? null : calendar(maxGap, args);
      return before == null && after == null && gap == null
          ? fill
          : fill.inCalendarWindows(before, after, gap);
    }

    private Fill ranged(Name method, Arguments args) {
      long first = range(constants.get(0), "fill range", args);
      return switch (method) {
        case PREVIOUS -> Fill.previous(first);
        case PREVIOUSUNTILLAST -> Fill.previousUntilLast(first);
        case NEXT -> Fill.next(first);
        case NEAREST -> Fill.nearest(first);
        case LINEAR -> Fill.linear(first, range(constants.get(1), "fill range", args));
        case CIRCULAR -> Fill.circular(first, range(constants.get(1), "fill range", args));
        case ESTIMATE -> Fill.estimate();
      };
    }
  }

  Fill bind(Arguments args) {
    Method first = methods.get(0);
    return first.type == ABSENT ? first.bind(args) : args.at(first.type, () -> byType(args));
  }

  private Fill byType(Arguments args) {
    Map<DataType, Fill> fills = new EnumMap<>(DataType.class);
    Fill all = null;
    for (Method method : methods) {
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

  private static Fill unranged(Name method) {
    return switch (method) {
      case PREVIOUS -> Fill.previous();
      case PREVIOUSUNTILLAST -> Fill.previousUntilLast();
      case NEXT -> Fill.next();
      case NEAREST -> Fill.nearest();
      case LINEAR -> Fill.linear();
      case CIRCULAR -> Fill.circular();
      case ESTIMATE -> Fill.estimate();
    };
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
