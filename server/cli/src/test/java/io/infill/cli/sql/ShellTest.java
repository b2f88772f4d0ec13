package io.infill.cli.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.backend.Backend;
import io.infill.cli.backend.EmbeddedBackend;
import io.infill.cli.console.Console;
import io.infill.cli.output.TablePrinter;
import io.infill.engine.Database;
import io.infill.files.export.TimeFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Map;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class ShellTest {
  @TempDir Path folder;
  private Backend backend;
  private Runnable onOutput = () -> {};
  private Terminal terminal;

  @BeforeEach
  void open() {
    backend = new EmbeddedBackend(Database.open(folder.resolve("db")), ZoneOffset.UTC);
    backend.execute(
        "insert into root.plant.boiler(time, temp, `flow rate`) values (0, 1, 5), (10, 3, 5)");
  }

  @AfterEach
  void close() {
    backend.close();
  }

  private String type(String keys) throws IOException {
    ByteArrayOutputStream out =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] bytes, int offset, int length) {
            super.write(bytes, offset, length);
            if (length > 10_000) {
              onOutput.run();
            }
          }
        };
    Console console =
        new Console(InputStream.nullInputStream(), out, out, Map.of("HOME", folder.toString()));
    InputStream in = new ByteArrayInputStream(keys.getBytes(UTF_8));
    try (Terminal typed =
        new DumbTerminal("test", "ansi", in, OutputStream.nullOutputStream(), UTF_8)) {
      terminal = typed;
      typed.setSize(Size.of(80, 24));
      StatementRunner runner =
          new StatementRunner(
              console, backend, new TablePrinter(console, () -> 80, true), TimeFormat.EPOCH);
      new Shell(console, backend, runner, typed).run();
    }
    return out.toString(UTF_8);
  }

  @Test
  void aStatementRunsAtItsSemicolonAndIsTimed() throws IOException {
    String shown =
        type("select temp -- not here;\nfrom root.plant.boiler\nwhere time = 5 fill(linear);\n");
    assertThat(shown)
        .contains("2.0*")
        .containsPattern("1 row, 1 filled cell \\(\\*\\) in [\\d.]+ m?s");
  }

  @Test
  void helpAndExitNeedNoSemicolonAndAnErrorEndsNothing() throws IOException {
    assertThat(type("selct 1; flush;\nhelp fill\nexit\nflush;\n"))
        .contains("error:", "were not run", "FILL(LINEAR")
        .doesNotContain("OK");
  }

  @Test
  void historyOutlastsTheShell() throws IOException {
    type("select count(temp) from root.** where temp != 1;\n");
    assertThat(type("\020\n")).contains("count(root.plant.boiler.temp)", "1 row");
  }

  @Test
  void tabCompletesKeywordsMeasurementsAndPaths() throws IOException {
    assertThat(type("selec\ttem\tfrom root.pl\t.b\t;\n"))
        .contains("root.plant.boiler.temp", "2 rows");
  }

  @Test
  void completionKnowsTablesAndQuotedLevels() {
    backend.execute("create table cpu (time timestamp time, host string tag, load double field)");
    Completions completions = new Completions(backend);
    assertThat(completions.offers("select * from ", "c")).containsExactly("cpu", "root.");
    assertThat(completions.offers("", "root.plant.boiler.`flow r"))
        .contains("root.plant.boiler.`flow rate`");
    assertThat(completions.offers("", "SEL")).contains("SELECT");
    assertThat(completions.offers("", "root..")).isEmpty();
  }

  @Test
  void interruptCancelsOnlyTheRunningQuery() throws IOException {
    onOutput = () -> terminal.raise(Terminal.Signal.INT);
    String shown =
        type(
            "select temp from root.** where time >= 0 and time < 50000000 every 1ms fill(previous);\nflush;\n");
    assertThat(shown.substring(shown.length() - 200)).containsIgnoringCase("cancel").contains("OK");
  }

  @Test
  void keywordsAreColoredButNotInsidePathsOrText() {
    AttributedString painted = new Colors(true).paint("select root.select 'select");
    assertThat(painted.toString()).isEqualTo("select root.select 'select");
    assertThat(painted.styleAt(0))
        .isNotEqualTo(AttributedStyle.DEFAULT)
        .isNotEqualTo(painted.styleAt(21));
    assertThat(painted.styleAt(13)).isEqualTo(AttributedStyle.DEFAULT);
  }
}
