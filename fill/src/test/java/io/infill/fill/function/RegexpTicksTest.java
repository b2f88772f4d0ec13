package io.infill.fill.function;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.junit.jupiter.api.Test;

class RegexpTicksTest {
  private static final List<String> PARTS =
      List.of(
          "a",
          "b",
          "B",
          " ",
          "#",
          "\n",
          "(",
          ")",
          "(?:",
          "(?x)",
          "(?x:",
          "(?-x)",
          "(?i)",
          "(?=",
          "(?<!",
          "[",
          "[^",
          "]",
          "|",
          "*",
          "+",
          "?",
          "{2}",
          "{0,3}",
          "^",
          "$",
          "\\b",
          "\\z",
          "\\1",
          "\\[",
          "\\#",
          "\\Qa]#\\E",
          "\\p{L}",
          "\\x{61}",
          ".");

  @Test
  void aRewrittenPatternFindsWhatTheWrittenOneDoes() {
    SplittableRandom random = new SplittableRandom(1);
    int found = 0;
    for (int round = 0; round < 100_000; round++) {
      StringBuilder written = new StringBuilder();
      random
          .ints(random.nextInt(1, 8), 0, PARTS.size())
          .forEach(part -> written.append(PARTS.get(part)));
      Pattern plain;
      try {
        plain = Pattern.compile(written.toString());
      } catch (PatternSyntaxException invalid) {
        continue;
      }
      Pattern ticking = Pattern.compile(RegexpTicks.add(written.toString()));
      for (String text : List.of("", "a", "aab", "b a#", "a]#B\n", "(?=)[")) {
        boolean finds = plain.matcher(text).find();
        found += finds ? 1 : 0;
        assertThat(ticking.matcher(text).find())
            .as("%s as %s in %s", plain, ticking, text)
            .isEqualTo(finds);
      }
    }
    assertThat(found).isGreaterThan(10_000);
  }
}
