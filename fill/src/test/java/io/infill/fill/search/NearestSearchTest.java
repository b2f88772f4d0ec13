package io.infill.fill.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.read.ReadCounters;
import io.infill.tsfile.value.Neighbours;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each way in which a bounded search can go wrong, and what it may cost. */
class NearestSearchTest {
  private static final String PATH = "root.g.d.s";

  private Database database;
  private ReadCounters cost;

  @BeforeEach
  void open(@TempDir Path folder) {
    Clock clock = Clock.fixed(Instant.ofEpochMilli(1000), ZoneOffset.UTC);
    database =
        Database.open(
            folder,
            Settings.defaults()
                .withClock(clock)
                .with("compaction", "off")
                .with("page_points", "4"));
  }

  @AfterEach
  void close() {
    database.close();
  }

  private void write(long value, long... times) {
    long[] values = new long[times.length];
    Arrays.fill(values, value);
    WriteBatch batch = WriteBatch.create();
    batch.columns("root.g.d", times).add("s", values);
    database.write(batch);
  }

  private void file(long value, long... times) {
    write(value, times);
    database.flush();
  }

  private void delete(long from, long to) {
    database.write(WriteBatch.create().delete(List.of(database.series(PATH)), from, to));
  }

  private String around(long time) {
    return find(time, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private String find(long time, long earliest, long latest) {
    cost = new ReadCounters();
    Neighbours found =
        new NearestSearch(cost).findLatest(database, database.series(PATH), time, earliest, latest);
    return (found.hasPrevious ? found.previousTime + "=" + found.previousValue : "-")
        + " "
        + (found.hasNext ? found.nextTime + "=" + found.nextValue : "-");
  }

  @Test
  void oneDescentFindsBothNeighbours() {
    file(1, LongStream.range(0, 1000).map(i -> 10 * i).toArray());
    file(2, 20_000, 20_010);

    assertThat(around(5015)).isEqualTo("5010=1 5020=1");
    assertThat(List.of(cost.filesUnpacked(), cost.chunksRead(), cost.pagesDecoded()))
        .containsExactly(1L, 1L, 1L);
  }

  @Test
  void betweenFilesEachGivesOneTile() {
    file(1, 0, 10, 20);
    file(2, 40, 50);

    assertThat(around(30)).isEqualTo("20=1 40=2");
    assertThat(cost.chunksRead()).isEqualTo(2);
  }

  @Test
  void lateFilesThatCannotBeatTheBoundStayShut() {
    file(1, LongStream.range(0, 200).map(i -> 10 * i).toArray());
    for (int i = 0; i < 20; i++) {
      file(2, i, i + 1, i + 2, 1900 + i, 1901 + i, 1902 + i);
    }

    assertThat(around(1005)).isEqualTo("1000=1 1010=1");
    assertThat(cost.filesUnpacked()).isEqualTo(1);
  }

  @Test
  void scatteredLatePointsDoNotSpanTheTimesBetweenThem() {
    file(1, LongStream.range(0, 20_000).map(i -> 10 * i).toArray());
    write(2, LongStream.range(0, 200).map(i -> 1000 * i + 1).toArray());
    file(3, 200_000, 200_010);

    assertThat(around(50_505)).isEqualTo("50500=1 50510=1");
    assertThat(cost.filesUnpacked()).isEqualTo(1);
    assertThat(around(50_005)).isEqualTo("50001=2 50010=1");
  }

  @Test
  void aDeletedEndpointDoesNotRaiseTheBound() {
    file(1, 10, 30, 70, 90);
    file(2, 20, 40);
    file(3, 60, 80);
    delete(40, 60);

    assertThat(around(50)).isEqualTo("30=1 70=1");
  }

  @Test
  void aDeletionElsewhereCostsNoFurtherPage() {
    file(1, 10, 20, 30);
    delete(20, 20);

    assertThat(around(50)).isEqualTo("30=1 -");
    assertThat(cost.pagesDecoded()).isOne();
  }

  @Test
  void aTieGoesToTheNewerVersionOnBothSides() {
    file(1, 10, 20, 30, 40);
    file(2, 20, 30);
    file(3, 20, 30);

    assertThat(around(25)).isEqualTo("20=3 30=3");
    assertThat(around(20)).isEqualTo("20=3 -");
    assertThat(cost.filesUnpacked()).isEqualTo(1);
  }

  @Test
  void aWhollyDeletedFileIsPassedUnopened() {
    file(1, 1);
    file(2, 11, 12, 13, 14, 15, 16);
    file(3, 31);
    delete(10, 13);
    delete(14, 20);

    assertThat(around(25)).isEqualTo("1=1 31=3");
    assertThat(cost.filesUnpacked()).isEqualTo(2);
  }

  @Test
  void aWhollyDeletedChunkIsPassed() {
    file(1, LongStream.range(0, 1000).toArray());
    delete(100, 900);

    assertThat(around(500)).isEqualTo("99=1 901=1");
  }

  @Test
  void aWriteAfterADeletionSurvivesIt() {
    file(1, 10, 20);
    delete(0, 100);
    write(2, 20);

    assertThat(around(30)).isEqualTo("20=2 -");
    database.compact();
    assertThat(around(15)).isEqualTo("- 20=2");
  }

  @Test
  void theTimeToLiveHidesBothNeighbours() {
    file(1, 100, 200, 500, 700);
    database.write(WriteBatch.create().setTtl("root.g", 500));

    assertThat(around(150)).isEqualTo("- 500=1");
    assertThat(find(150, 0, 499)).isEqualTo("- -");
    assertThat(around(499)).isEqualTo("- 500=1");
    assertThat(around(600)).isEqualTo("500=1 700=1");
  }

  @Test
  void noTimeStandsForNotFound() {
    file(1, Long.MIN_VALUE, -1, 0, Long.MAX_VALUE);

    assertThat(around(Long.MIN_VALUE)).isEqualTo(Long.MIN_VALUE + "=1 -");
    assertThat(around(-5)).isEqualTo(Long.MIN_VALUE + "=1 -1=1");
    assertThat(around(5)).isEqualTo("0=1 " + Long.MAX_VALUE + "=1");
    delete(Long.MIN_VALUE, Long.MIN_VALUE);
    delete(Long.MAX_VALUE, Long.MAX_VALUE);
    assertThat(around(-5)).isEqualTo("- -1=1");
    assertThat(around(Long.MAX_VALUE)).isEqualTo("0=1 -");
  }

  @Test
  void aRangeKeepsFilesOutsideItShut() {
    file(1, 0, 10);
    file(2, 100, 110);

    assertThat(find(50, 11, 99)).isEqualTo("- -");
    assertThat(cost.filesUnpacked()).isZero();
    assertThat(find(50, 10, 100)).isEqualTo("10=1 100=2");
  }
}
