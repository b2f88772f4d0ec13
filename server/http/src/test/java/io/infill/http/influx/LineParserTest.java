package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineParserTest {
  private static final int ROUNDS = Integer.getInteger("infill.fuzz.rounds", 3000);

  private static List<Lines.Point> parse(String body) {
    return Lines.parse(body.getBytes(UTF_8));
  }

  @Test
  void readsWhatWasWritten() {
    Lines lines = new Lines(1);
    List<Lines.Sample> samples = new ArrayList<>();
    while (samples.size() < 5000) {
      samples.add(lines.next("m"));
    }
    assertThat(parse(samples.stream().map(Lines.Sample::text).collect(Collectors.joining("\n"))))
        .isEqualTo(samples.stream().map(Lines.Sample::point).toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "m",
        "m ",
        ",k=v f=1",
        "m,k f=1",
        "m,k= f=1",
        "m,=v f=1",
        "m,k=a=b f=1",
        "m,time=1 f=1",
        "m f",
        "m f=",
        "m =1",
        "m f=1,",
        "m f=+1",
        "m f=NaN",
        "m f=1e",
        "m f=1e999",
        "m f=.",
        "m f=-",
        "m f=1.2.3",
        "m f=1.5i",
        "m f=9223372036854775808i",
        "m f=-1u",
        "m f=9223372036854775808u",
        "m f=tRUE",
        "m f=\"a\"b",
        "m f=1 1.5",
        "m f=1 1 1",
        "m f=1 -",
        "m f=1 1\r",
        "m f=1\r",
        "m f=0x1p3",
        "m f=1d"
      })
  void aBadLineCostsOnlyItself(String line) {
    List<Lines.Point> points = parse(line + "\ngood f=-9223372036854775808i");
    assertThat(points).hasSize(2).first().isNull();
    assertThat(points.get(1).fields()).isEqualTo(Map.of("f", Long.MIN_VALUE));
  }

  @Test
  void aBackslashStaysWhereItEscapesNothing() {
    assertThat(parse("  a\\b\\=,k=\\t\\\\x,q=\"v\"   f=\"\\n\"   5  "))
        .containsExactly(
            new Lines.Point(
                "a\\b=", Map.of("k", "\\t\\\\x", "q", "\"v\""), Map.of("f", "\\n"), 5L));
  }

  @Test
  void namesThatAreNotUtf8AreRefused() {
    byte[] body = "m? f=1\nm,k?=v f=1\nm,k?=v f=1".getBytes(UTF_8);
    for (int i = 0; i < body.length; i++) {
      body[i] = body[i] == '?' ? (byte) 0xe9 : body[i];
    }
    assertThat(Lines.parse(body)).hasSize(3).containsOnlyNulls();
  }

  /** Any bytes must end, fail in no other way, and leave the lines before them alone. */
  @Test
  void survivesDamage() {
    Lines lines = new Lines(2);
    Random random = new Random(2);
    for (int round = 0; round < ROUNDS; round++) {
      Lines.Sample first = lines.next("m");
      int kept = first.text().getBytes(UTF_8).length + 1;
      byte[] body = (first.text() + "\n" + lines.damage(lines.next("m").text(), 0)).getBytes(UTF_8);
      for (int left = random.nextInt(3); left > 0; left--) {
        body[kept + random.nextInt(body.length - kept)] = (byte) random.nextInt();
      }
      byte[] cut = Arrays.copyOf(body, kept + random.nextInt(body.length - kept));
      assertThat(Lines.parse(body).get(0)).isEqualTo(first.point());
      assertThat(Lines.parse(cut).get(0)).isEqualTo(first.point());
    }
  }
}
