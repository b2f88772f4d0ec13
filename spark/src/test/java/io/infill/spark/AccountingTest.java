package io.infill.spark;

import static io.infill.spark.LocalSpark.load;
import static io.infill.spark.LocalSpark.save;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each value of a write that succeeds is stored, or else reported as overwritten. */
class AccountingTest {
  @TempDir Path set;

  @ParameterizedTest
  @CsvSource({"false, 300, 1m", "false, 300, 16k", "true, 300, 16k", "true, 1000000000, 1m"})
  void givenIsStoredPlusReported(boolean asTable, int times, String memory) {
    Random random = new Random(1);
    List<Row> rows = new ArrayList<>();
    long given = 0;
    for (int i = 0; i < 3000; i++) {
      Double value = random.nextInt(5) == 0 ? null : Double.valueOf(i);
      String note = asTable && random.nextBoolean() ? "note " + i : null;
      String path = "root.a.d" + random.nextInt(7) + ".s";
      rows.add(RowFactory.create(path, (long) random.nextInt(times), value, note, "model"));
      given += (value == null ? 0 : 1) + (note == null ? 0 : 1);
    }
    String columns = "path string, time bigint, value double, note string, model string";
    Dataset<Row> all = LocalSpark.session().createDataFrame(rows, StructType.fromDDL(columns));
    String table = asTable ? "table=t " : "";
    String options =
        (asTable ? table + "tags=path attributes=model " : "") + "taskMemory=" + memory;
    String log =
        logOf(() -> save(asTable ? all : all.drop("note", "model"), "append", options, set));

    long stored =
        load(table, set)
            .selectExpr(asTable ? "count(value) + count(note)" : "count(value)")
            .first()
            .getLong(0);
    Matcher report =
        Pattern.compile("(\\d+) of the " + given + " values .* overwritten").matcher(log);
    long reported = report.find() ? Long.parseLong(report.group(1)) : 0;
    assertThat(stored + reported).as(log).isEqualTo(given);
    assertThat(log.isEmpty()).as(log).isEqualTo(times > rows.size());
  }

  private static String logOf(Runnable write) {
    StringWriter text = new StringWriter();
    Appender appender = WriterAppender.newBuilder().setName("text").setTarget(text).build();
    appender.start();
    Logger logger = (Logger) LogManager.getLogger("io.infill.spark");
    logger.addAppender(appender);
    logger.setAdditive(false);
    logger.setLevel(Level.WARN);
    try {
      write.run();
    } finally {
      logger.removeAppender(appender);
    }
    return text.toString();
  }
}
