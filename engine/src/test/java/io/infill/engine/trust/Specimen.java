package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.trust.SimulatedDisk.Call;
import io.infill.engine.trust.Workload.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a small folder with both stores, overwrites, deletions and a schema.
 *
 * @param states what it held after each batch in its logs, from none of them to all
 */
record Specimen(SortedMap<String, byte[]> files, List<Model> states) {
  private static final Settings SETTINGS = Session.tiny(Durability.SYNC).with("memory", "1m");

  static Specimen closed() {
    return closed(Shape.COLUMNS);
  }

  static Specimen closed(Shape shape) {
    Session session = filled(shape);
    session.close();
    return new Specimen(session.disk().contents(Session.FOLDER), List.of(session.state()));
  }

  /** Returns the folder of a process that was killed with so many synced batches in each log. */
  static Specimen killed(int logs, int batches) {
    Session session = filled(Shape.COLUMNS);
    List<Model> states = new ArrayList<>(List.of(session.state()));
    session
        .disk()
        .setHook(
            (call, file) -> {
              if (call == Call.CREATE && file.endsWith(".infill")) {
                throw new IOException("no flush may finish");
              }
            });
    for (int i = 0; i < logs * batches; i++) {
      if (i == batches) {
        assertThatThrownBy(session::flush).isInstanceOf(InfillException.class);
      }
      session.write();
      states.add(session.state());
    }
    Specimen specimen = new Specimen(session.disk().contents(Session.FOLDER), states);
    session.disk().setHook(SimulatedDisk.Hook.NONE);
    session.close();
    return specimen;
  }

  private static Session filled(Shape shape) {
    Session session = new Session(SETTINGS, 5, shape);
    session.open();
    for (int flushes = 0; flushes < 3; flushes++) {
      IntStream.range(0, shape == Shape.FLEET ? 3 : 4).forEach(i -> session.write());
      session.flush();
    }
    return session;
  }

  Model state() {
    return states.get(states.size() - 1);
  }

  List<String> named(String suffix) {
    return files.keySet().stream().filter(name -> name.endsWith(suffix)).toList();
  }

  /** Returns a disk with this folder, but one file replaced, or for null missing. */
  SimulatedDisk with(String file, byte @Nullable [] bytes) {
    Map<String, byte[]> changed = new TreeMap<>(files);
    changed.compute(file, (name, old) -> bytes);
    return SimulatedDisk.holding(Session.FOLDER, changed);
  }

  byte[] flipped(String file, int bit) {
    byte[] bytes = files.get(file).clone();
    bytes[bit / 8] ^= (byte) (1 << (bit % 8));
    return bytes;
  }

  byte[] cut(String file, int length) {
    return Arrays.copyOf(files.get(file), length);
  }

  byte[] zeroedFrom(String file, int offset) {
    return Arrays.copyOf(cut(file, offset), files.get(file).length);
  }
}
