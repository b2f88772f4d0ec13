package io.infill.fill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An empty database for each test. */
abstract class Fixture {
  @TempDir Path folder;
  Database db;
  FillQueryExecutor executor;

  @BeforeEach
  void open() {
    open(Settings.defaults());
  }

  void open(Settings settings) {
    db = Database.open(folder, settings.with("compaction", "off"));
    executor = new FillQueryExecutor(db);
  }

  @AfterEach
  void close() {
    db.close();
  }

  void reopenWith(String key, String value) {
    close();
    open(Settings.defaults().with(key, value));
  }

  /** Writes a DOUBLE series of device root.g.d. */
  Series write(String name, long[] times, double... values) {
    WriteBatch batch = WriteBatch.create();
    batch.columns("root.g.d", times).add(name, values);
    db.write(batch);
    return db.series("root.g.d." + name);
  }

  /** Writes a series whose values are its times. */
  Series ramp(String name, long... times) {
    return write(name, times, Arrays.stream(times).asDoubleStream().toArray());
  }

  static long[] times(long... times) {
    return times;
  }

  static long at(String isoTime) {
    return OffsetDateTime.parse(isoTime).toInstant().toEpochMilli();
  }

  List<List<Object>> rows(Query query) {
    return Results.list(executor.run(query));
  }

  static void assertRefused(ThrowingCallable call, InfillException.Kind kind, String... words) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(InfillException.class, e -> assertThat(e.kind()).isEqualTo(kind))
        .hasMessageContainingAll(words);
  }
}
