package io.infill.spark;

import static io.infill.spark.LocalSpark.lines;
import static io.infill.spark.LocalSpark.load;
import static io.infill.spark.LocalSpark.save;
import static io.infill.spark.LocalSpark.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.engine.FolderCheck;
import io.infill.engine.WriteBatch;
import io.infill.fill.Aggregate;
import io.infill.fill.Fill;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.fill.Windows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Long rows as data sets. */
class WriteTest {
  @TempDir Path set;
  @TempDir Path other;

  static List<Path> folders(Path set) throws IOException {
    try (Stream<Path> all = Files.list(set)) {
      return all.filter(path -> path.getFileName().toString().startsWith("part-"))
          .sorted()
          .toList();
    }
  }

  static Dataset<Row> points(String rows) {
    return values("path, time, value", rows);
  }

  private List<String> stored() {
    return Answers.ofPoints(load("timeType=long", set));
  }

  /** Later appends bring new devices and sensors, and times before, among and after the old. */
  private static Dataset<Row> append(int round, Database model) {
    Random random = new Random(round);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      String device = "root.g" + random.nextInt(2) + ".`d " + random.nextInt(2 + round) + "`";
      String path = device + ".s" + random.nextInt(9 + 6 * round);
      long time = 10L * random.nextInt(200) + 700L * (round % 3 - 1);
      double value = random.nextInt(1000) / 4.0;
      rows.add(RowFactory.create(path, time, value));
      model.write(path, time, value);
    }
    StructType schema = StructType.fromDDL("path string, time bigint, value double");
    return LocalSpark.session().createDataFrame(rows, schema);
  }

  @Test
  void appendsAnswerAsOneDatabaseDoes() throws IOException {
    try (Database model = Database.open(other)) {
      for (int round = 0; round < 3; round++) {
        save(append(round, model), "append", round == 1 ? "taskMemory=16k" : "parts=3", set);
      }
      assertThat(stored()).isEqualTo(Answers.ofPoints(model, Query::select));
      String range = "timeType=long rowsPerPartition=3000 start=-900 end=3000 fill=linear ";
      assertThat(Answers.ofPoints(load(range + "every=35ms", set)))
          .isEqualTo(
              Answers.ofPoints(
                  model, series -> Query.select(series).every(-900, 2999, 35).fill(Fill.linear())));
      assertThat(Answers.ofPoints(load(range + "window=90ms aggregate=sum", set)))
          .isEqualTo(
              Answers.ofPoints(
                  model,
                  series ->
                      Query.select(Select.of(Aggregate.SUM, series))
                          .windows(Windows.of(-900, 3000, 90))
                          .fill(Fill.linear())));
    }
    for (Path folder : folders(set)) {
      assertThat(FolderCheck.run(folder).problems()).isEmpty();
    }

    // Written over itself, it has one folder for each device.
    List<String> before = stored();
    save(load("", set), "overwrite", "parts=4", set);
    List<String> embedded = new ArrayList<>();
    List<String> devices = new ArrayList<>();
    for (Path folder : folders(set)) {
      try (Database db = Database.open(folder)) {
        List<String> own = Answers.ofPoints(db, Query::select);
        embedded.addAll(own);
        own.stream()
            .map(line -> line.substring(0, line.indexOf(".s")))
            .distinct()
            .forEach(devices::add);
      }
    }
    assertThat(folders(set)).hasSizeBetween(2, 4);
    assertThat(devices).hasSize(8).doesNotHaveDuplicates();
    assertThat(embedded.stream().sorted().toList()).isEqualTo(before).isEqualTo(stored());
    assertThat(lines(load("", set).select("folder").distinct())).containsExactly("file:" + set);
  }

  @Test
  void whatIsReadCanBeWrittenWhateverItsTypes() {
    Path source = Path.of("../engine/src/test/resources/released/format-1/encodings/folder");
    Dataset<Row> rows = load("", source);
    save(rows, "errorifexists", "precision=ns", set);
    assertThat(stored()).isEqualTo(Answers.ofPoints(rows));
  }

  @Test
  void modes() {
    save(points("('root.a.d.s', 1L, 1Y), ('root.a.d.s', 2L, NULL)"), "ignore", "", set);
    save(points("('root.a.d.s', 1L, 2)"), "ignore", "", set);
    assertThatThrownBy(() -> save(points("('root.a.d.s', 1L, 3)"), "errorifexists", "", set))
        .hasMessageContaining("already exists");
    assertThatThrownBy(() -> save(points("('root.a.d.s', 1L, 4D)"), "append", "", set))
        .hasStackTraceContaining("does not fit root.a.d.s, which is INT32");
    assertThatThrownBy(() -> save(points("('root.a.d.s', 1L, 5)"), "append", "precision=us", set))
        .hasMessageContaining("an append cannot change that");
    assertThat(stored()).containsExactly("root.a.d.s 1 1");

    Dataset<Row> loaded = load("", set);
    save(points("('root.a.d.s', 1L, 6)").limit(0), "overwrite", "", set);
    assertThat(stored()).isEmpty();
    assertThatThrownBy(loaded::collectAsList).hasStackTraceContaining("has changed since");

    Histories.simple(other, "ms", 7);
    assertThatThrownBy(() -> save(points("('root.a.d.s', 1L, 1)"), "overwrite", "", other))
        .hasMessageContaining("is no data set that Spark wrote");
    assertThat(lines(load("", other).select("value"))).containsExactly("7.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          path, time, value    | 'a.b.c', 1L, 1                        |         | must start with root
          path, time, value    | 'root.s', 1L, 1                       |         | must lie below a database
          path, time, value    | 'root.`$tables`.a.b', 1L, 1           |         | reserved for tables
          path, time, value    | 'root.a.s', bigint(NULL), 1           |         | null in the column time
          path, time, value    | 'root.a.s', timestamp_micros(1), 1    |         | option precision us
          path, time, value    | 'root.a.s', 'noon', 1                 |         | must be a timestamp
          path, time, value    | 'root.a.s', 1L, 1.5                   |         | type decimal(2,1). Cast it
          path, time, value, x | 'root.a.s', 1L, 1, 2                  |         | column x would be lost
          name, time, value    | 'root.a.s', 1L, 1                     |         | no column path
          path, time, value    | 'root.a.s', 1L, 1                     | part=2  | did you mean 'parts'?
          path, time, value    | 'root.a.s', 1L, 1                     | tags=a  | needs the option table
          site, time, value    | 'north', 1L, 1                        | table=t | needs the option tags
          """)
  void badRowsAreRefusedAndLeaveNothing(String columns, String row, String options, String cause)
      throws IOException {
    Dataset<Row> rows = values(columns, "(" + row + ")");
    assertThatThrownBy(() -> save(rows, "append", options == null ? "" : options, set))
        .hasStackTraceContaining(cause);
    assertThat(folders(set)).isEmpty();
  }

  @Test
  void aFolderThatWasEditedIsReadOrRefusedButNeverMisread() throws IOException {
    save(points("('root.a.d.s', 1L, 1D), ('root.a.d.s', 2L, 2D)"), "append", "parts=1", set);
    save(points("('root.a.d.s', 2L, 3D), ('root.a.e.s', 2L, 4D)"), "append", "", set);
    try (Database first = Database.open(folders(set).get(0));
        Database second = Database.open(folders(set).get(1))) {
      first.write(WriteBatch.create().delete(List.of(first.series("root.a.d.s")), 0, 9));
      second.write("root.a.e.s", 2, 5.0);
      assertThat(stored()).containsExactly("root.a.d.s 2 3.0", "root.a.e.s 2 5.0");

      second.write(WriteBatch.create().delete(List.of(second.series("root.a.d.s")), 0, 9));
      assertThatThrownBy(this::stored).hasMessageContaining("Compact that folder");
      second.compact();
      assertThat(stored()).containsExactly("root.a.e.s 2 5.0");

      first.write("root.a.f.s", 1, 1.0);
      assertThatThrownBy(this::stored).hasMessageContaining("clashes with root.a.e.s");
    }
  }
}
