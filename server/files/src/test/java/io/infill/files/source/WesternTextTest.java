package io.infill.files.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WesternTextTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Température (°C) à l’été",
        "Größe in m³/h, µg/m³",
        "MÜNCHEN – Straße",
        "¿Año? nº 5",
        "Medição “São João”",
        "Århus på Ærø",
        "città più",
        "12 € ± 5 %",
        "1\u00a0234,5",
        "Jyväskylä",
        "Débit\u00a0: «\u00a0é\u00a0»",
        "[°]",
        "Zürich–Genève",
        "°C±0,5"
      })
  void acceptsWesternWords(String text) throws IOException {
    assertThat(WesternText.doubt(new StringReader(text))).isEmpty();
  }
}
