package io.infill.fill.text;

import io.infill.engine.InfillException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Reads a word that must be one of a few, in any letter case, and suggests one for a typo. */
public final class Choices {
  private Choices() {}

  /** Returns the choice that a word names; {@code what} says in a refusal what it should be. */
  public static String pick(String what, String word, Collection<String> choices) {
    for (String choice : choices) {
      if (choice.equalsIgnoreCase(word)) {
        return choice;
      }
    }
    throw unknown(what, word, choices);
  }

  /** Returns the refusal of a word that is none of some choices. */
  public static InfillException unknown(String what, String word, Collection<String> choices) {
    return new InfillException(
        InfillException.Kind.INVALID,
        "Unknown %s %s; %s"
            .formatted(
                what,
                ValueText.shown(word),
                near(word, choices)
                    .map(choice -> "did you mean " + choice + "?")
                    .orElse("expected one of " + String.join(", ", choices))));
  }

  /** Returns the constant that a word names. */
  public static <E extends Enum<E>> E pick(String what, String word, E[] choices) {
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(word)) {
        return choice;
      }
    }
    String name = pick(what, word, Arrays.stream(choices).map(Enum::name).toList());
    return Enum.valueOf(choices[0].getDeclaringClass(), name);
  }

  /** Returns the choice that a word is most likely a typo of. */
  public static Optional<String> near(String word, Collection<String> choices) {
    String best = null;
    int fewest = word.length() < 3 ? 1 : word.length() < 6 ? 2 : 3;
    for (String choice : choices) {
      if (Math.abs(choice.length() - word.length()) < fewest) {
        int edits = edits(word.toUpperCase(Locale.ROOT), choice.toUpperCase(Locale.ROOT));
        if (edits < fewest) {
          fewest = edits;
          best = choice;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Counts two swapped letters, as in FORM, as one edit. */
  private static int edits(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
