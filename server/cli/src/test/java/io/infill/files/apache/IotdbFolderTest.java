package io.infill.files.apache;

import static io.infill.cli.files.Desk.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.cli.Run;
import io.infill.cli.files.Desk;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IotdbFolderTest {
  private Desk desk;
  private Path home;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    desk = new Desk(folder);
    home = folder.resolve("iotdb");
  }

  private Path file(String store, String name) {
    return home.resolve("data/" + store + "/root.a/0/0/" + name);
  }

  private void note(String properties) throws IOException {
    Path schema = Files.createDirectories(home.resolve("system/schema"));
    Files.writeString(schema.resolve("system.properties"), properties);
  }

  private String points() {
    Run run = desk.run("export", "--time-format=epoch", "--query", "select v from root.a.b", "-");
    return String.join(" ", ok(run).out().lines().skip(1).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"0.12.0 | 1,1 2,9 3,10 4,11", "2.0.5 | 1,1 2,9 3,10 4,9"})
  void theFileThatIotdbShowsWins(String version, String expected) throws IOException {
    Written.single(file("sequence", "900-1-1-0.tsfile"), 1, 1, 2, 3);
    Written.single(file("unsequence", "800-9-0-0.tsfile"), 9, 2, 3, 4);
    Written.single(file("unsequence", "700-10-0-0.tsfile"), 10, 3);
    Written.single(file("sequence", "600-11-0-0.tsfile"), 11, 4);
    Written.single(home.resolve("data/snapshot/7/unsequence/root.a/0/0/1-99-0-0.tsfile"), 99, 1, 5);
    note("iotdb_version=" + version);
    assertThat(ok(desk.run("import", home.resolve("data"))).out()).contains("overwrites  4");
    assertThat(points()).isEqualTo(expected);
  }

  @Test
  void aDeletionHidesOnlyEarlierChunksOfItsOwnFile() throws IOException {
    Written.single(file("sequence", "1-1-0-0.tsfile"), 1, 3);
    Path late = file("unsequence", "2-2-0-0.tsfile");
    long size;
    try (Written written = new Written(late)) {
      size = written.chunk("root.a.b", 2, 1, 2, 3, 4, 5, 6);
      written.chunk("root.a.b", 3, 4);
    }
    String lines =
        "DELETION,root.*.b.v,%s,2,5\nDELETION,root.a.b.v,9999,1,1\naborted\nDELETION,root.a.b.w,9999,0,9\n";
    Files.writeString(Path.of(late + ".mods"), lines.formatted(size));
    ok(desk.run("import", home));
    assertThat(points()).isEqualTo("1,2 3,1 4,3 6,2");
  }

  @Test
  void readsBinaryDeletionsBesideASingleFile() throws IOException {
    Path file = Written.single(home.resolve("one.tsfile"), 1, 1, 2, 3, 4);
    byte[] path = "root.a.**".getBytes(UTF_8);
    ByteBuffer record = ByteBuffer.allocate(18 + path.length);
    record.put((byte) 1).putLong(2).putLong(3).put((byte) (2 * path.length)).put(path);
    Files.write(Path.of(file + ".mods2"), record.array());
    ok(desk.run("import", file));
    assertThat(points()).isEqualTo("1,1 4,1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1-1-0-0.tsfile.mods | DELETION,root.a.b.v,12",
        "1-1-0-0.tsfile.mods | DELETION,root.a.b.v,99,100,1",
        "1-1-0-0.tsfile.mods2 | garbage",
        "1-1-0-0.tsfile.mods3 | x",
        "1-1-0-0.tsfile.compaction.mods | DELETION,root.a.b.v,99,1,1",
        "0-1.mods2 | x",
        "root.a.compaction.log | x",
        "2-2-0-0.tsfile | TsFile\4 never closed"
      })
  void refusesByNameWhatItCannotFollow(String name, String content) throws IOException {
    Written.single(file("sequence", "1-1-0-0.tsfile"), 1, 1);
    Files.writeString(file("sequence", name), content);
    desk.assertRefused(desk.run("import", home), name);
  }

  @Test
  void aDeletedPathIsAPrefixOnlyInOldReleases() throws IOException {
    List<SeriesPath> series =
        Stream.of("root.a.b.v", "root.a.b.c.v").map(SeriesPath::parse).toList();
    assertThat(deletions("root.a.b.*").match(series, Release.PREFIXES)).hasSize(2);
    assertThat(deletions("root.a.b.*").match(series, Release.PATTERNS))
        .containsOnlyKeys(series.get(0));
    assertThat(deletions("root.a").match(series, Release.UNKNOWN)).hasSize(2);
    assertThat(deletions("root.**.c.v").match(series, Release.UNKNOWN))
        .containsOnlyKeys(series.get(1));
    assertThatThrownBy(() -> deletions("root.a.b.*").match(series, Release.UNKNOWN))
        .isInstanceOf(InfillException.class)
        .hasMessageContaining("--iotdb-version");
  }

  private Deletions deletions(String path) throws IOException {
    Files.writeString(desk.folder().resolve("x.tsfile.mods"), "DELETION," + path + ",9,1,1\n");
    return Deletions.of(desk.folder().resolve("x.tsfile"));
  }

  @Test
  void timesKeepIotdbsPrecision() throws IOException {
    Written.single(file("sequence", "1-1-0-0.tsfile"), 1, 1001);
    note("timestamp_precision=us");
    Desk coarse = desk.other("coarse");
    coarse.assertRefused(coarse.run("import", "--set=precision=ms", home), "precision=us");
    ok(desk.run("import", home));
    assertThat(desk.all()).contains("1970-01-01T00:00:00.001001Z,1");
  }
}
