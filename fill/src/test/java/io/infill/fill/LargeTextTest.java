package io.infill.fill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Streams 120 MB of texts through each kind of query, in a JVM with a heap of 80 MB. */
class LargeTextTest extends Fixture {
  private static final int FRAMES = 240;
  private static final int FRAME_BYTES = 512 << 10;

  @Test
  void batchesAreBoundedInBytes() throws Exception {
    String padding = " ".repeat(FRAME_BYTES);
    for (int i = 0; i < FRAMES; i++) {
      WriteBatch batch = WriteBatch.create();
      batch.row("root.g.d", 2L * i).add("frame", 2 * i + padding);
      batch.row("root.g.d", 3L * i).add("number", 3L * i);
      db.write(batch);
    }
    db.close();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process process =
        new ProcessBuilder(
                java,
                "-Xmx80m",
                "-XX:+UseSerialGC",
                "-cp",
                classes,
                Child.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  /** Fails if any answer is wrong, or does not fit. */
  static final class Child {
    private static final long END = 2L * FRAMES;

    private Child() {}

    public static void main(String[] arguments) {
      Settings settings = Settings.defaults().with("memory", "8m").with("read_only", "true");
      try (Database db = Database.open(Path.of(arguments[0]), settings)) {
        Series frame = db.series("root.g.d.frame");
        Series number = db.series("root.g.d.number");
        check(
            db,
            Query.select(frame, number),
            3L * FRAMES,
            t -> {
              boolean hasFrame = t % 2 == 0 && t < END;
              return hasFrame || t % 3 == 0
                  ? (hasFrame ? t : "-") + " " + (t % 3 == 0 ? t : "-")
                  : "";
            });
        check(
            db,
            Query.select(frame).at(LongStream.range(0, END).toArray()).fill(Fill.previous()),
            END,
            t -> Long.toString(t - t % 2));
        check(
            db,
            Query.select(Select.of(Aggregate.LAST_VALUE, frame), Select.of(Aggregate.COUNT, frame))
                .windows(Windows.of(0, END, 1)),
            END,
            t -> t % 2 == 0 ? t + " 1" : "- 0");
        check(
            db,
            Query.select(number).where(Condition.isNull(frame).not()),
            END,
            t -> t % 6 == 0 ? Long.toString(t) : "");
        long last = END - 2;
        check(
            db,
            Query.select(frame)
                .at(LongStream.range(last, last + 99).toArray())
                .fill(Fill.previous()),
            last + 99,
            t -> t < last ? "" : Long.toString(last));
      }
    }

    /** Compares the rows before a time, in both orders; an empty text stands for no row. */
    private static void check(Database db, Query query, long end, LongFunction<String> cells) {
      List<String> expected = new ArrayList<>();
      for (long time = 0; time < end; time++) {
        if (!cells.apply(time).isEmpty()) {
          expected.add(time + " " + cells.apply(time));
        }
      }
      assertThat(read(db, query)).isEqualTo(expected);
      Collections.reverse(expected);
      assertThat(read(db, query.descending())).isEqualTo(expected);
    }

    private static List<String> read(Database db, Query query) {
      List<String> lines = new ArrayList<>();
      try (Rows rows = new FillQueryExecutor(db).run(query)) {
        for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
          long bytes = 0;
          for (int row = 0; row < batch.size(); row++) {
            StringBuilder line = new StringBuilder().append(batch.time(row));
            for (Cells cells : batch.columns()) {
              if (cells.isNull(row)) {
                line.append(" -");
              } else if (cells.type().isBytes()) {
                bytes += cells.bytes(row).length;
                line.append(' ').append(new String(cells.bytes(row), 0, 8, UTF_8).strip());
              } else {
                line.append(' ').append(cells.getLong(row));
              }
            }
            lines.add(line.toString());
          }
          assertThat(bytes).isLessThanOrEqualTo(8 << 20);
        }
      }
      return lines;
    }
  }
}
