package io.infill.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.cli.console.Console;
import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.files.export.TimeFormat;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JsonPrinterTest {
  private static final class TwoBatchesThenDamage implements Rows {
    private int batches;

    @Override
    public boolean hasTime() {
      return true;
    }

    @Override
    public List<Column> columns() {
      return List.of(new Column("s", DataType.INT32));
    }

    @Override
    public Batch next() {
      if (++batches > 2) {
        throw new InfillException(InfillException.Kind.CORRUPT, "damaged");
      }
      return Batch.builder(columns(), true).addAt(batches, 7).build();
    }

    @Override
    public void close() {}
  }

  @Test
  void aFailureAfterSomeRowsLeavesValidJson() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Console console = new Console(InputStream.nullInputStream(), out, out, Map.of());
    Printer printer = new JsonPrinter(console.out());
    Answer answer =
        new Answer(
            new TwoBatchesThenDamage(),
            TimePrecision.MILLISECONDS,
            ZoneOffset.UTC,
            TimeFormat.EPOCH);

    assertThatThrownBy(() -> printer.rows(answer)).hasMessage("damaged");
    printer.failed("damaged");
    printer.failed("next");
    console.out().flush();

    assertThat(out.toString(UTF_8))
        .isEqualTo(
            """
            {"columns":["Time","s"],"rows":[[1,7],[2,7]],"error":"damaged"}
            {"error":"next"}
            """);
  }
}
