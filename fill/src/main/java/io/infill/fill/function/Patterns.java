package io.infill.fill.function;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.run.Context;
import io.infill.fill.text.LikePattern;
import io.infill.fill.text.ValueText;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * LIKE and REGEXP. However long a match takes, it obeys the statement's timeout and cancellation.
 */
public final class Patterns {
  private static final int MAX_REGEXP_LENGTH = 10_000;
  private static final int STEPS_PER_CHECK = 1 << 14;

  /** A count this high can make each step slow. */
  private static final Pattern HIGH_COUNT = Pattern.compile("\\{\\d{3}");

  private Patterns() {}

  /** Matches a whole text; the escape is one character, or empty for none. */
  public static Expr like(CallArguments given, String escape) {
    if (escape.length() > 1) {
      throw invalid("ESCAPE takes one character");
    }
    return given.forEachRun(
        escape,
        args ->
            matching(
                args,
                escape,
                written -> {
                  LikePattern compiled = new LikePattern(backslashed(written, escape));
                  Runnable check = args.context()::check;
                  return text -> compiled.matches(text, check);
                }));
  }

  /** Rewrites a pattern so that its escape character is the backslash. */
  private static String backslashed(String pattern, String escape) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < pattern.length(); i++) {
      boolean escapes = escape.indexOf(pattern.charAt(i)) == 0 && i + 1 < pattern.length();
      char c = pattern.charAt(escapes ? ++i : i);
      out.append(escapes || c == '\\' ? "\\" : "").append(c);
    }
    return out.toString();
  }

  public static Expr regexp(CallArguments given) {
    return given.forEachRun(null, args -> regexp(args, false));
  }

  /** Searches for a Java pattern anywhere in a text, or matches all of it. */
  static Expr regexp(CallArguments args, boolean whole) {
    return matching(
        args,
        "",
        written -> {
          Pattern compiled = compile(written);
          int stepsPerCheck = HIGH_COUNT.matcher(compiled.pattern()).find() ? 4 : STEPS_PER_CHECK;
          return text -> {
            Matcher matcher = compiled.matcher(new Watched(text, args.context(), stepsPerCheck));
            try {
              matcher.useTransparentBounds(true);
              return whole ? matcher.matches() : matcher.find();
            } catch (StackOverflowError e) {
              throw Refusals.limit(
                  "The pattern %s repeats a group too often for a text of %d characters"
                      .formatted(ValueText.shown(written), text.length()));
            }
          };
        });
  }

  private static Expr matching(
      CallArguments args, String escape, Function<String, Predicate<String>> compile) {
    List<Expr> operands = args.each(args::text);
    Predicate<String> fixed =
        operands.get(1) instanceof Literal constant && !constant.value().isNull(0)
            ? compile.apply(constant.value().string(0))
            : null;
    return Call.ofCells(
        args.name(),
        DataType.BOOLEAN,
        operands,
        escape,
        (in, row, out) -> {
          Predicate<String> test = fixed != null ? fixed : compile.apply(in[1].string(row));
          out.set(row, test.test(in[0].string(row)) ? 1 : 0);
        });
  }

  private static Pattern compile(String written) {
    if (written.length() > MAX_REGEXP_LENGTH) {
      throw Refusals.limit(
          "A regular expression passes the limit of " + MAX_REGEXP_LENGTH + " characters");
    }
    try {
      return Pattern.compile(RegexpTicks.add(Pattern.compile(written).pattern()));
    } catch (PatternSyntaxException e) {
      throw invalid(
          "%s is not a regular expression: %s"
              .formatted(ValueText.shown(written), e.getDescription()));
    }
  }

  /** A text that checks the statement now and then as it is read. */
  private static final class Watched implements CharSequence {
    private final String text;
    private final Context context;
    private final int stepsPerCheck;
    private int steps;

    Watched(String text, Context context, int stepsPerCheck) {
      this.stepsPerCheck = stepsPerCheck;
      this.text = text;
      this.context = context;
    }

    private String step() {
      if ((++steps & (stepsPerCheck - 1)) == 0) {
        context.check();
      }
      return text;
    }

    @Override
    public int length() {
      return step().length();
    }

    @Override
    public char charAt(int index) {
      return step().charAt(index);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
