package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.infill.engine.DataType;
import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.change.Change;
import io.infill.engine.change.ChangeFormat;
import io.infill.engine.change.InsertedColumn;
import io.infill.engine.check.Checker;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileHeader;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.TwinFile;
import io.infill.engine.log.LogReplay;
import io.infill.engine.log.WriteAheadLog;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever a manifest, a schema file or a log holds, only a clear error may come out, within the
 * tests' small heap. A plain run replays the seeds. To fuzz: {@code JAZZER_FUZZ=1 mvn -pl engine
 * -am test -Dtest=FolderFuzzTest -Dsurefire.failIfNoSpecifiedTests=false}.
 */
class FolderFuzzTest {
  private static final List<String> KINDS = List.of(FileNames.MANIFEST, ".schema", ".wal");

  private static final Specimen SPECIMEN = Specimen.killed(1, 4);

  /** An input is a byte that chooses the file, and then the file or what its checksums cover. */
  static Stream<Arguments> seeds() throws IOException {
    Random random = new Random(1);
    List<Arguments> seeds = new ArrayList<>();
    for (int choice = 0; choice < 2 * KINDS.size(); choice++) {
      String file = fileOf(choice);
      byte[] body = choice < KINDS.size() ? bodyOf(file) : SPECIMEN.files().get(file);
      for (int i = 0;
          i < (choice < KINDS.size() ? Integer.getInteger("fuzz.seeds", 100) : 5);
          i++) {
        byte[] input = ByteBuffer.allocate(1 + body.length).put((byte) choice).put(body).array();
        for (int edits = i % 4; edits > 0; edits--) {
          input[1 + random.nextInt(body.length)] = (byte) (random.nextInt() >> random.nextInt(32));
        }
        seeds.add(Arguments.of((Object) input));
      }
    }
    return seeds.stream();
  }

  private static String fileOf(int choice) {
    return SPECIMEN.named(KINDS.get(choice % KINDS.size())).get(0);
  }

  private static FileHeader headerOf(String file) {
    return file.equals(FileNames.MANIFEST) ? FileHeader.MANIFEST : FileHeader.SCHEMA;
  }

  private static byte[] bodyOf(String file) throws IOException {
    Directory folder = SimulatedDisk.holding("", SPECIMEN.files()).directory("");
    ByteWriter body = new ByteWriter();
    Consumer<ByteReader> keep =
        in -> {
          byte[] bytes = in.getBytes(in.remaining());
          body.putBytes(bytes, 0, bytes.length);
        };
    if (file.endsWith(".wal")) {
      try (LogReplay logs = new LogReplay(folder, Manifest.read(folder).flushed())) {
        // Each record spells its devices from nothing, as after the change "used ids".
        logs.replay(keep.andThen(in -> body.putBytes(new byte[] {13, 0}, 0, 2)));
      }
    } else {
      keep.accept(TwinFile.read(folder, file, headerOf(file)).content());
    }
    return Arrays.copyOf(body.array(), body.size());
  }

  /** Returns a disk where a file holds a body under valid checksums. */
  private static SimulatedDisk sealed(String file, byte[] body) throws IOException {
    SimulatedDisk disk = SPECIMEN.with(file, null);
    Directory folder = disk.directory(Session.FOLDER);
    if (file.endsWith(".wal")) {
      try (WriteAheadLog log = new WriteAheadLog(folder)) {
        log.begin().putBytes(body, 0, body.length);
        log.append(FileNames.Numbered.LOG.numberOf(file).orElseThrow());
      }
    } else {
      TwinFile.write(folder, file, headerOf(file), out -> out.putBytes(body, 0, body.length));
    }
    return disk;
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "1m")
  void onlyClearErrorsComeOut(byte[] input) throws IOException {
    if (input == null || input.length == 0) {
      return;
    }
    int choice = Math.floorMod(input[0], 2 * KINDS.size());
    String file = fileOf(choice);
    byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
    use(choice < KINDS.size() ? sealed(file, bytes) : SPECIMEN.with(file, bytes));
  }

  /** Checks, recovers, reads and compacts; a folder that gets through must open again. */
  private static void use(SimulatedDisk disk) {
    Directory folder = disk.directory(Session.FOLDER);
    try {
      Checker.run(folder, false);
      try (Engine engine = Engine.open(folder, Session.tiny(Durability.SYNC))) {
        Model.of(engine);
        engine.compact();
        Model.of(engine);
      }
      assertThat(catchThrowable(() -> Session.read(folder))).isNull();
    } catch (InfillException e) {
      if (e.kind() != Kind.CORRUPT && e.kind() != Kind.TOO_NEW && e.kind() != Kind.TOO_OLD) {
        throw e;
      }
      assertThat(e).hasMessageContaining(Session.FOLDER + "/");
    }
    assertThat(disk.held()).isEmpty();
  }

  @Test
  void sealedBodiesReachTheParsers() throws IOException {
    for (int choice = 0; choice < KINDS.size(); choice++) {
      SimulatedDisk disk = sealed(fileOf(choice), bodyOf(fileOf(choice)));
      assertThat(Session.read(disk.directory(Session.FOLDER))).isEqualTo(SPECIMEN.state());
    }
  }

  /** Returns a disk whose log makes root.n.x with one point, and then holds further changes. */
  private static SimulatedDisk logging(int id, DataType type, long bits, String... droppedGroups)
      throws IOException {
    // Spelled by hand, in the changes that format 1 has too.
    ByteWriter out = new ByteWriter();
    out.putByte(6);
    out.putString("root.n");
    out.putVarint(0);
    out.putByte(3);
    out.putVarint(id);
    out.putString("root.n.x");
    out.putByte(List.of(DataType.values()).indexOf(type));
    InsertedColumn column = new InsertedColumn(new long[] {bits}, null, null);
    ChangeFormat.write(new Change.Insert(new long[] {3}, new int[] {id}, List.of(column)), out);
    for (String group : droppedGroups) {
      out.putByte(7);
      out.putString(group);
    }
    return sealed(fileOf(2), Arrays.copyOf(out.array(), out.size()));
  }

  @Test
  void valuesTooWideForTheirTypeBreakNothing() throws IOException {
    for (DataType type : DataType.values()) {
      use(logging(100, type, 0x7123_4567_89AB_CDEFL));
    }
  }

  @Test
  void aGroupDroppedFromUnderItsSeriesIsDamage() throws IOException {
    SimulatedDisk disk = logging(100, DataType.INT64, 7, "root.n");

    assertThatThrownBy(() -> Session.read(disk.directory(Session.FOLDER)))
        .hasMessageContaining(fileOf(2) + " is corrupt");
  }

  @Test
  void aHugeSeriesIdTakesLittleMemory() throws IOException {
    SimulatedDisk disk = logging(Integer.MAX_VALUE - 1, DataType.INT64, 7);

    use(disk);

    Model expected = SPECIMEN.states().get(0).copy();
    expected.putGroup("root.n", 0);
    expected.putSeries("root.n.x", DataType.INT64);
    expected.putPoint("root.n.x", 3, "7");
    assertThat(Session.read(disk.directory(Session.FOLDER))).isEqualTo(expected);
  }
}
