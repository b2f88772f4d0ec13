package io.infill.sql.bind;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.fill.Fill;
import io.infill.fill.ops.Policy;
import io.infill.fill.text.Choices;
import io.infill.fill.text.ValueText;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import io.infill.sql.syntax.TokenKind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A named option of a fill method, in either dialect, by the indexes of its tokens. */
public record FillOption(int name, int value) {
  /** The options. */
  public enum Name {
    MAXGAP,
    PERIOD,
    ALONE,
    TURN,
    PEERS,
    AHEAD
  }

  /** Takes an option by its first and last token. */
  public static FillOption of(int first, int last) {
    return new FillOption(first, last > first ? first + 1 : ABSENT);
  }

  /** Returns whether this is a given option, and not another or a tag of PEERS BY. */
  public boolean is(Name kind, Arguments args) {
    return args.tokens().is(name, kind.name())
        && (value != ABSENT || kind == Name.ALONE || kind == Name.PEERS);
  }

  private Name kind(Arguments args) {
    return args.pick(name, "fill option", Name.values());
  }

  /** Returns the one of some methods that the word at a token names. */
  public static Policy.Method method(Arguments args, int token, List<Policy.Method> allowed) {
    String word = args.name(token);
    return Policy.Method.named(word)
        .filter(allowed::contains)
        .orElseThrow(
            () ->
                args.tokens()
                    .blame(
                        token,
                        Choices.unknown(
                            "fill method",
                            word,
                            allowed.stream().map(Policy.Method::word).toList())));
  }

  /** Returns a fill with some options; refuses one that does not go with its method. */
  public static Fill apply(Fill plain, List<FillOption> options, Arguments args) {
    Set<Name> seen = new HashSet<>();
    Fill fill = plain;
    for (int i = 0; i < options.size(); i++) {
      FillOption option = options.get(i);
      List<String> tags = new ArrayList<>();
      if (option.value != ABSENT && args.tokens().is(option.value, "BY")) {
        tags.add(args.name(option.value + 1));
        while (i + 1 < options.size() && options.get(i + 1).isTag(args)) {
          tags.add(args.name(options.get(++i).name));
        }
      }
      Fill before = fill;
      fill = args.at(option.name, () -> option.apply(before, tags, seen, args));
    }
    return fill;
  }

  private boolean isTag(Arguments args) {
    return value == ABSENT && !is(Name.ALONE, args);
  }

  private Fill apply(Fill fill, List<String> tags, Set<Name> seen, Arguments args) {
    Name kind = kind(args);
    if (!seen.add(kind)) {
      throw invalid("The fill option " + kind + " is given twice");
    } else if (kind != Name.PEERS
        && ((kind == Name.ALONE) != (value == ABSENT) || isDevices(args))) {
      throw invalid(
          switch (kind) {
            case ALONE -> "ALONE takes no value";
            case TURN -> "TURN needs a number, as in TURN 360";
            default -> "%s needs a duration, as in %s 8h".formatted(kind, kind);
          });
    }
    return switch (kind) {
      case ALONE -> fill.alone();
      case MAXGAP -> fill.maxGap(range(args.constant(value), "MAXGAP", args.literals()));
      case PERIOD -> fill.period(args.literals().distance(args.constant(value), "PERIOD"));
      case TURN -> fill.turn(number(args.constant(value), "turn"));
      case AHEAD -> fill.ahead(range(args.constant(value), "AHEAD", args.literals()));
      case PEERS -> peers(fill, tags, args);
    };
  }

  private boolean isDevices(Arguments args) {
    return value != ABSENT
        && (args.tokens().is(value, "BY") || args.tokens().kind(value) == TokenKind.ROOT_PATH);
  }

  private Fill peers(Fill fill, List<String> tags, Arguments args) {
    if (value == ABSENT) {
      return fill.peers();
    } else if (!isDevices(args)) {
      throw invalid(
          "PEERS stands alone, or takes devices, as in PEERS root.site.* or PEERS BY site");
    }
    return tags.isEmpty()
        ? fill.peers(args.path(value))
        : fill.peersBy(tags.toArray(String[]::new));
  }

  /** Returns a distance in ticks, where -1 is any. */
  public static long range(Constant range, String what, Literals literals) {
    return range.kind() == Constant.Kind.INTEGER && range.text().equals("-1")
        ? Fill.UNBOUNDED
        : literals.distance(range, what);
  }

  static double number(Constant number, String what) {
    if (!number.isNumber()) {
      throw invalid("The " + what + " must be a number, not " + ValueText.shown(number.text()));
    }
    return Double.parseDouble(number.text());
  }
}
