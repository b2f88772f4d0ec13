package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Durability;
import io.infill.engine.FolderCheck;
import io.infill.engine.InfillException;
import io.infill.engine.check.Checker;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The end of a log may be anything after a crash; what was synced before it may not. */
class LogTailTest {
  private static final int BATCHES = 3;

  private static Model recover(SimulatedDisk disk) {
    Directory folder = disk.directory(Session.FOLDER);
    assertThat(Checker.run(folder, false).problems()).isEmpty();
    try (Engine engine = Engine.open(folder, Session.tiny(Durability.SYNC))) {
      return Model.of(engine);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aTornOrZeroFilledTailEndsAtAWholeBatch(int logs) {
    Specimen killed = Specimen.killed(logs, BATCHES);
    String log = killed.named(".wal").get(logs - 1);
    int length = killed.files().get(log).length;
    List<Integer> reached = new ArrayList<>();
    for (int at = 0; at <= length; at += at < 64 || length - at < 8 ? 1 : 7) {
      Model torn = recover(killed.with(log, killed.cut(log, at)));
      reached.add(killed.states().indexOf(torn));
      assertThat(recover(killed.with(log, Arrays.copyOf(killed.cut(log, at), length + 4096))))
          .isEqualTo(torn);
    }
    int first = (logs - 1) * BATCHES;
    assertThat(reached).isSorted().containsOnly(first, first + 1, first + 2, first + 3);
  }

  @Test
  void anEmptyOrZeroFilledNewestLogOpens() {
    Specimen killed = Specimen.killed(1, BATCHES);
    long newest = FileNames.Numbered.LOG.numberOf(killed.named(".wal").get(0)).orElseThrow();
    for (int length : new int[] {0, 5, 4096}) {
      String next = FileNames.Numbered.LOG.fileName(newest + 1);
      assertThat(recover(killed.with(next, new byte[length]))).isEqualTo(killed.state());
    }
  }

  /** Nothing vouches for the last record, so only there is damage taken for a torn tail. */
  @Test
  void damageBeforeTheLastRecordIsAnErrorThatARepairClears() {
    Specimen killed = Specimen.killed(2, BATCHES);
    for (String log : killed.named(".wal")) {
      for (int bit = 0; bit < 8 * killed.files().get(log).length; bit += 37) {
        SimulatedDisk disk = killed.with(log, killed.flipped(log, bit));
        Directory folder = disk.directory(Session.FOLDER);
        try {
          assertThat(killed.states().indexOf(Session.read(folder))).isEqualTo(2 * BATCHES - 1);
        } catch (InfillException e) {
          assertThat(e).hasMessageContaining(log + " is corrupt");
          assertThat(Checker.run(folder, true).problems())
              .extracting(FolderCheck.Problem::file)
              .containsExactly(log);
          assertThat(killed.states()).contains(recover(disk));
        }
      }
    }
  }

  @Test
  void aMissingOrShortenedOlderLogIsAnError() {
    Specimen killed = Specimen.killed(2, BATCHES);
    String log = killed.named(".wal").get(0);
    List<SimulatedDisk> disks = new ArrayList<>(List.of(killed.with(log, null)));
    for (int at = 0; at < killed.files().get(log).length; at++) {
      disks.add(killed.with(log, killed.cut(log, at)));
    }
    for (SimulatedDisk disk : disks) {
      assertThatThrownBy(() -> Session.read(disk.directory(Session.FOLDER)))
          .hasMessageContaining(log + " is corrupt");
    }
  }

  /** A power cut can undo a truncation, which must not hide the log that follows. */
  @Test
  void aRefusedWriteAtTheEndOfOneLogDoesNotCostTheNext() {
    Session session = new Session(Session.tiny(Durability.SYNC), 1);
    session.open();
    session.write();
    session.disk().leaveRoom(10);
    assertThatThrownBy(session::write).hasMessageContaining(SimulatedDirectory.FULL);
    session.survive(false);
    assertThatThrownBy(session::flush).hasMessageContaining(SimulatedDirectory.FULL);
    session.disk().liftLimit();
    session.write();

    Random random = new Random(1);
    for (int cut = 0; cut < 20; cut++) {
      assertThat(recover(session.disk().afterPowerCut(random))).isEqualTo(session.state());
    }
    session.close();
  }
}
