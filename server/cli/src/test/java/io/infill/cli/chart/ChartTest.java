package io.infill.cli.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.TimePrecision;
import java.io.StringReader;
import java.time.ZoneId;
import java.util.Random;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class ChartTest {
  private static ResultChart chart(TimePrecision precision) {
    return new ResultChart(precision, ZoneId.of("Europe/Berlin"), Long::toString);
  }

  private static Document parse(String svg) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(svg)));
  }

  @Test
  void shapesTellMeasuredFilledAndMissingApart() {
    ResultChart chart = chart(TimePrecision.MILLISECONDS);
    chart.add("s", 0, 0, false);
    chart.add("s", 5_000, 2, true);
    chart.add("s", 10_000, 4, false);
    chart.add("s", 15_000, Double.NaN, false);
    chart.add("s", 20_000, 1, false);
    assertThat(chart.toText(25, false))
        .contains(
            "s  3 measured, 1 filled, 1 empty\n",
            "4 ┤          ●░░░░░░░░░░\n",
            "2 ┤     ○     ░░░░░░░░░░\n",
            "1 ┤           ░░░░░░░░░●\n",
            "0 ┤●          ░░░░░░░░░░\n");
  }

  @Test
  void missingRowsAreAGapInEitherOrder() {
    for (int sign : new int[] {1, -1}) {
      ChartTrace trace = new ChartTrace("s");
      for (long time : new long[] {0, 10, 20, 30, 200, 210}) {
        trace.add(sign * time, 1, false);
      }
      assertThat(trace.gaps())
          .containsExactly(sign > 0 ? new ChartTrace.Gap(30, 200) : new ChartTrace.Gap(-200, -30));
    }
  }

  @Test
  void oneMissingRowIsAGapAndALateOneIsNot() {
    ChartTrace trace = new ChartTrace("s");
    for (long time : new long[] {0, 10, 20, 34, 40, 50, 70, 80, 90}) {
      trace.add(time, 1, false);
    }
    assertThat(trace.gaps()).containsExactly(new ChartTrace.Gap(50, 70));
  }

  @Test
  void manyPointsTakeFewBinsAndKeepTheirSpike() {
    ChartTrace trace = new ChartTrace("s");
    for (int time = 0; time < 200_000; time++) {
      trace.add(time, time == 77_777 ? 99 : 1, false);
    }
    assertThat(trace.bins())
        .hasSizeLessThanOrEqualTo(2048)
        .anyMatch(bin -> bin.measured.high == 99);
    assertThat(trace.gaps()).isEmpty();
  }

  @Test
  void anyTimesAndValuesFitTheWidthAndGiveValidSvg() throws Exception {
    double[] odd = {
      0,
      -0.0,
      1e-320,
      Double.MAX_VALUE,
      -Double.MAX_VALUE,
      Double.NaN,
      1 / 0.0,
      21.3,
      Math.nextUp(21.3)
    };
    Random random = new Random(3);
    for (int round = 0; round < 300; round++) {
      ResultChart chart =
          chart(round % 3 == 0 ? TimePrecision.NANOSECONDS : TimePrecision.MILLISECONDS);
      int timeShift = random.nextInt(64);
      for (int row = random.nextInt(6); row >= 0; row--) {
        long time = round % 10 == 0 ? Long.MAX_VALUE + row % 2 : random.nextLong() >> timeShift;
        double value = round % 2 == 0 ? odd[random.nextInt(odd.length)] : random.nextGaussian();
        chart.add("s", time, value, random.nextBoolean());
      }
      assertThat(chart.toText(80, false).lines()).allMatch(line -> line.length() <= 80);
      assertThat(chart.toSvg()).doesNotContain("NaN", "Infinity");
      parse(chart.toSvg());
    }
  }

  @Test
  void aTitleStaysText() throws Exception {
    ResultChart chart = chart(TimePrecision.MILLISECONDS);
    chart.add("</text><script>&\033\uffff", 0, 1, false);
    Document svg = parse(chart.toSvg());
    assertThat(svg.getElementsByTagName("script").getLength()).isZero();
    assertThat(svg.getDocumentElement().getTextContent()).contains("</text><script>&\\x1b?");
    assertThat(chart.toText(80, false)).doesNotContain("\033");
  }

  @Test
  void tooManySeriesAreRefused() {
    ResultChart chart = chart(TimePrecision.MILLISECONDS);
    for (int i = 0; i < ResultChart.MAX_SERIES; i++) {
      chart.add("s" + i, 0, 1, false);
    }
    assertThatThrownBy(() -> chart.add("more", 0, 1, false)).hasMessageContaining("at most 64");
  }
}
