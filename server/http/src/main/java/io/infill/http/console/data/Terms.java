package io.infill.http.console.data;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What a user looks for: words that must all be part of a name, in any order and letter case. */
public record Terms(List<String> words) {
  /** Splits what was typed at its spaces. */
  public static Terms of(String typed) {
    return new Terms(
        Arrays.stream(typed.toLowerCase(Locale.ROOT).split("\\s+", -1))
            .filter(word -> !word.isEmpty())
            .toList());
  }

  /** Returns whether a name has them all. */
  public boolean areIn(String name) {
    return words.isEmpty() || words.stream().allMatch(name.toLowerCase(Locale.ROOT)::contains);
  }
}
