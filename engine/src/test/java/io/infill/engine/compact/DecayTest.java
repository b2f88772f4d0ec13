package io.infill.engine.compact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.Stored;
import io.infill.engine.WriteBatch;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.Published;
import io.infill.engine.store.DataFile;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When deletions and expiry are worth acting on, and what it costs to find out. */
class DecayTest {
  private static final long HOUR = 3_600_000;
  private static final long FAR_FUTURE = 1_000_000 * HOUR;

  private final AtomicLong now = new AtomicLong(HOUR);
  private final Random random = new Random(1);
  private final Expiry expiry = new Expiry();
  private final WriteBatch batch = WriteBatch.create();
  @TempDir Path folder;
  private Database database;

  @BeforeEach
  void open() {
    InstantSource clock = () -> Instant.ofEpochMilli(now.get());
    database =
        Database.open(
            folder,
            Settings.defaults()
                .with("compaction", "off")
                .withClock(clock.withZone(ZoneOffset.UTC)));
  }

  @AfterEach
  void close() {
    database.close();
  }

  private void noise(String device, long from, int points) {
    batch
        .columns(device, LongStream.range(from, from + points).toArray())
        .add("noise", random.longs(points).toArray());
  }

  private void devices(String group, int count, long from, int points) {
    for (int device = 0; device < count; device++) {
      noise(group + ".d" + device, from, points);
    }
  }

  private void flush() {
    database.write(batch);
    database.flush();
  }

  private void delete(String pattern, long from, long to) {
    try (Snapshot snapshot = database.snapshot()) {
      List<Series> series = snapshot.listSeries(PathPattern.parse(pattern));
      database.write(WriteBatch.create().delete(series, from, to));
    }
  }

  private DatabaseState state() {
    return ((Published.Owner) database).published().state();
  }

  private Decay decay(Decay known) {
    assertThat(state().files().files()).hasSize(1);
    return Decay.of(state().files().files().get(0), state().catalog(), state().deletions(), known);
  }

  private boolean isDue() {
    return expiry.isDue(state().files().files(), state().catalog(), state().deletions(), now.get());
  }

  @ParameterizedTest
  @CsvSource({"root.few.**, 30, true", "root.many.**, 30, false", "root.few.**, 3000, true"})
  void seriesWeighTheirBytes(String deleted, int many, boolean worthIt) {
    devices("root.few", 3, 0, 40_000);
    devices("root.many", many, 0, 1);
    flush();
    delete(deleted, Long.MIN_VALUE, Long.MAX_VALUE);
    assertThat(decay(null).isWorthPurging()).isEqualTo(worthIt);
  }

  @ParameterizedTest
  @CsvSource({"noise, true", "flag*, false"})
  void soDoTheSensorsOfOnePage(String deleted, boolean worthIt) {
    long[] times = LongStream.range(0, 100_000).toArray();
    var columns = batch.columns("root.g.d", times).add("noise", random.longs(100_000).toArray());
    for (int flag = 0; flag < 5; flag++) {
      columns.add("flag" + flag, new long[times.length]);
    }
    flush();
    delete("root.g.d." + deleted, Long.MIN_VALUE, Long.MAX_VALUE);
    assertThat(decay(null).isWorthPurging()).isEqualTo(worthIt);
  }

  @ParameterizedTest
  @CsvSource({"64, 1000, 35", "64, 1000, 65", "3000, 40, 35", "3000, 40, 65"})
  void soDoesASpanOfTime(int devices, int points, int percent) {
    devices("root.g", devices, 0, points);
    flush();
    delete("root.g.**", 0, points * percent / 100 - 1);
    assertThat(decay(null).isWorthPurging()).isEqualTo(percent > 50);
  }

  @Test
  void aVerdictStandsUntilADeletionTouchesTheFile() {
    devices("root.g", 4, 0, 5000);
    flush();
    delete("root.g.d0.*", 0, 100);
    Decay first = decay(null);
    long read = database.stats().bytesRead();
    delete("root.g.**", 6000, 7000);
    Decay second = decay(first);
    assertThat(second.touched()).isTrue();
    assertThat(second.isWorthPurging()).isFalse();
    assertThat(database.stats().bytesRead()).isEqualTo(read);
    delete("root.g.**", 0, 4000);
    assertThat(decay(second).isWorthPurging()).isTrue();
  }

  @Test
  void expiryReadsNoFileWithoutATtlAndOthersOnlyWhenTheyAreDue() {
    devices("root.kept", 3, 0, 10);
    flush();
    database.write(WriteBatch.create().createStorageGroup("root.short").setTtl("root.short", 1000));
    long read = database.stats().bytesRead();
    assertThat(isDue()).isFalse();
    assertThat(database.stats().bytesRead()).isEqualTo(read);

    database.write(WriteBatch.create().setTtl("root.kept", 5 * HOUR));
    assertThat(isDue()).isFalse();
    read = database.stats().bytesRead();
    now.set(5 * HOUR + 9);
    assertThat(isDue()).isFalse();
    assertThat(database.stats().bytesRead()).isEqualTo(read);
    now.incrementAndGet();
    assertThat(isDue()).isTrue();
  }

  @Test
  void aGroupExpiresBesideNewerPointsOfAnother() {
    devices("root.raw", 2, 0, 1000);
    devices("root.kept", 2, 3 * HOUR, 1);
    batch.setTtl("root.raw", 2 * HOUR);
    flush();
    assertThat(isDue()).isFalse();
    now.set(3 * HOUR);
    assertThat(isDue()).isTrue();
    delete("root.raw.**", Long.MIN_VALUE, HOUR);
    assertThat(isDue()).isFalse();
  }

  @Test
  void pointsInTheFarFutureAreNotTakenForThoseOfTheirBand() {
    for (int device = 0; device < 3000; device++) {
      boolean kept = device % 2 == 0;
      noise((kept ? "root.kept.d" : "root.ttl.d") + device, kept ? 0 : FAR_FUTURE, kept ? 1 : 20);
    }
    batch.setTtl("root.ttl", 1000);
    flush();
    delete("root.ttl.**", Long.MIN_VALUE, HOUR - 1001);
    assertThat(isDue()).isFalse();
    for (DataFile file : state().files().files()) {
      assertThat(Decay.of(file, state().catalog(), state().deletions(), null).isWorthPurging())
          .isFalse();
    }
  }

  @Test
  void aFailureCarriesItsFileAndOnlyThatIsSetAside() throws IOException {
    for (int i = 0; i < 3; i++) {
      database.write("root.g.d.s", i, i);
      database.flush();
    }
    String damaged = state().files().files().get(1).name();
    try (RandomAccessFile file = new RandomAccessFile(damaged, "rw")) {
      file.seek(10);
      file.write(0xFF);
    }
    for (Runnable call :
        List.<Runnable>of(database::compact, () -> Stored.points(database, "root.g.d.s"))) {
      assertThatExceptionOfType(InfillException.class)
          .isThrownBy(call::run)
          .satisfies(failure -> assertThat(failure.file()).contains(damaged));
    }
    List<DataFile> files = state().files().files();
    assertThat(files).hasSize(2).anyMatch(file -> file.name().equals(damaged));
    InfillException mention = new InfillException(InfillException.Kind.IO, "beside " + damaged);
    assertThat(CompactionJob.merging(files, files.get(0).lineage()).blamedBy(mention)).isEmpty();
  }
}
