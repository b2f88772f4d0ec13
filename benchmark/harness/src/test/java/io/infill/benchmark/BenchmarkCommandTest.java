package io.infill.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

class BenchmarkCommandTest {
  private static final String FIGURES =
      """
      [{"workload": "linear", "system": "infill", "state": "settled", "value": 0.9},
       {"workload": "linear", "system": "limit", "state": "settled", "value": 0.45},
       {"workload": "linear", "system": "iotdb", "state": "settled", "value": 1360.0},
       {"workload": "linear", "system": "questdb", "state": "settled", "value": 4.5},
       {"workload": "ingest", "system": "infill", "state": "settled", "value": 5.0},
       {"workload": "ingest", "system": "iotdb", "state": "settled", "value": 10.0},
       {"workload": "ingest", "system": "rocksdb", "state": "settled", "value": 2.0},
       {"workload": "ingest", "system": "infill", "state": "fleet", "value": 20.0},
       {"workload": "ingest", "system": "duckdb", "state": "fleet", "value": 8.0},
       {"workload": "heap", "system": "infill", "state": "fleet-wide", "value": 30.0},
       {"workload": "linear", "system": "limit", "state": "fragmented", "value": 0.5},
       {"workload": "linear", "system": "infill", "state": "fragmented", "value": 2.7}]
      """;

  @TempDir Path root;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void showsLossesAsPlainlyAsWins() throws IOException {
    publish();

    assertThat(out.toString().replaceAll(" +", " "))
        .contains("| settled | A linear fill, µs | 0.9 | 0.45 | 1,360 | 4.5 | | 5× better |")
        .contains("| settled | Writing, million points/s | 5 | | 10 | | 2 | **2× worse** |")
        .contains("| fleet | Writing, million points/s | 20 | 8 | 2.5× better |")
        .contains("| Job | fleet-wide |", "| Heap, bytes a series | 30 |")
        .contains("| A linear fill, µs | 2.7 (0.5) |")
        .doesNotContain("previous");
    assertThat(Files.readString(root.resolve("README.md")).replaceAll(" +", " "))
        .startsWith("# Infill")
        .contains("| Writing, million points/s | **20** | 8, DuckDB | 5 | **10, IoTDB** |")
        .contains("| A linear fill, µs | | | **0.9** | 4.5, QuestDB |");
  }

  @Test
  void resumesWithoutMeasuringWhatTheFileHas() throws IOException {
    Path figures = Files.writeString(root.resolve("run.json"), FIGURES);
    String known = "--json " + figures + " --states fleet --systems infill,duckdb ingest";

    // There is nothing here to build, so a job that is tried fails.
    assertThat(run(("--resume " + known).split(" ", -1))).as("%s", err).isZero();
    assertThat(out.toString()).contains("2.5× better", "5× better");
    assertThat(run(("--resume " + known + " size").split(" ", -1))).isOne();
    assertThat(run(("--update " + known).split(" ", -1))).isOne();
    ObjectMapper json = new ObjectMapper();
    assertThat(json.readTree(figures.toFile())).isEqualTo(json.readTree(FIGURES));
  }

  @Test
  void publishesTablesChartAndJsonAndKeepsTheRestOfThePage() throws Exception {
    Path docs = publish();
    String page = Files.readString(docs.resolve("benchmarks.md"));
    publish();

    assertThat(docs.resolve("benchmarks.md")).hasContent(page);
    assertThat(page).startsWith("# Benchmarks").contains("5× better", "## Method");
    ObjectMapper json = new ObjectMapper();
    assertThat(json.readTree(docs.resolve("benchmarks.json").toFile()))
        .isEqualTo(json.readTree(FIGURES));
    Document chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(docs.resolve("benchmarks.svg").toFile());
    assertThat(chart.getElementsByTagName("g").getLength()).isEqualTo(3);
    assertThat(chart.getDocumentElement().getTextContent()).contains("QuestDB", "Fleet");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lineer | is not one of [fleet, plant
          --systems influx | is not one of [infill, limit
          --states hot | is not one of [fleet, settled
          --scale 0 | --scale must be from
          --resume | need --json
          --states csv | needs --csv
          --csv no-such-folder | holds no CSV file
          --json no-such-folder/run.json | is not a file in an existing folder
          --systems rocksdb asof | None of these systems
          """)
  void refusesBadArgumentsBeforeMeasuring(String arguments, String message) {
    assertThat(run(arguments.split(" ", -1))).isEqualTo(2);
    assertThat(err.toString()).contains(message);
  }

  private Path publish() throws IOException {
    Path docs = root.resolve("docs");
    if (!Files.exists(docs)) {
      Files.createDirectory(docs);
      Files.copy(Path.of("../../docs/benchmarks.md"), docs.resolve("benchmarks.md"));
      Files.copy(Path.of("../../README.md"), root.resolve("README.md"));
    }
    Path figures = Files.writeString(root.resolve("run.json"), FIGURES);
    assertThat(run("--publish", figures.toString())).as("%s", err).isZero();
    return docs;
  }

  private int run(String... arguments) {
    return BenchmarkCommand.execute(
        root.resolve("benchmark"), new PrintWriter(out), new PrintWriter(err), arguments);
  }
}
