package io.infill.engine;

import static io.infill.engine.Refusal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathsTest {
  @ParameterizedTest
  @CsvSource({
    "root.a.b, root.a.b",
    "ROOT.`a`.北京, root.a.北京",
    "root.a.b-1, root.a.`b-1`",
    "root.`a.b`.`c``d`, root.`a.b`.`c``d`",
    "root.a.`*`, root.a.`*`",
    "root.a.````, root.a.````"
  })
  void aPathHasOneSpelling(String written, String spelled) {
    assertThat(SeriesPath.parse(written)).hasToString(spelled).isEqualTo(SeriesPath.parse(spelled));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a.b",
        "root..a",
        "root.a.",
        "root.a b",
        "root.`a",
        "root.`a`b",
        "root.a.*",
        "root.``"
      })
  void aMalformedPathIsRefused(String text) {
    assertRefused(Kind.ILLEGAL_PATH, text, () -> SeriesPath.parse(text));
  }

  @Test
  void aPathHasLimits() {
    assertRefused(Kind.LIMIT, "128 levels", () -> SeriesPath.parse("root" + ".a".repeat(128)));
    assertRefused(Kind.LIMIT, "16384", () -> SeriesPath.parse("root.a").child("x".repeat(16_384)));
    assertRefused(Kind.ILLEGAL_PATH, "Unicode", () -> SeriesPath.quote("\uD800"));
  }

  @ParameterizedTest
  @CsvSource({
    "root.*.s, root.a.s, true",
    "root.*.s, root.a.b.s, false",
    "root.**.s, root.a.b.s, true",
    "root.**.s, root.s, false",
    "root.**, root.a, true",
    "root.a.**.**, root.a.b, false",
    "root.a.t*p, root.a.temp, true",
    "root.a.t*t, root.a.t, false",
    "root.a.*e*p*, root.a.temp2, true",
    "root.a.*p*e*, root.a.temp2, false",
    "root.a.`t*`, root.a.temp, false",
    "root.a.*, root.a.`x.y`, true"
  })
  void patternsMatchLevelsAndPartsOfNames(String pattern, String path, boolean matches) {
    assertThat(PathPattern.parse(pattern).matches(SeriesPath.parse(path))).isEqualTo(matches);
  }

  @Test
  void manyWildcardsDoNotBacktrack() {
    PathPattern pattern = PathPattern.parse("root" + ".**".repeat(60) + ".z");

    assertThat(pattern.matches(SeriesPath.parse("root" + ".a".repeat(120)))).isFalse();
  }
}
