package io.infill.engine.trust;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A folder's names, with the changes to them that a power cut may each keep or lose. */
final class SimulatedFolder {
  /** A creation has no {@code from}, and a deletion no {@code to}. */
  private record Move(SimulatedFile file, @Nullable String from, @Nullable String to) {
    void applyTo(Map<String, SimulatedFile> names) {
      if (from != null) {
        names.remove(from);
      }
      if (to != null) {
        names.put(to, file);
      }
    }
  }

  private final Map<String, SimulatedFile> names = new TreeMap<>();
  private final Map<String, SimulatedFile> synced = new TreeMap<>();
  private final List<Move> unsynced = new ArrayList<>();

  Map<String, SimulatedFile> files() {
    return Collections.unmodifiableMap(names);
  }

  boolean isSynced() {
    return unsynced.isEmpty() && names.values().stream().allMatch(SimulatedFile::isSynced);
  }

  void add(String name, SimulatedFile file) {
    delete(name);
    move(new Move(file, null, name));
  }

  void rename(String from, String to) {
    move(new Move(names.get(from), from, to));
  }

  void delete(String name) {
    if (names.containsKey(name)) {
      move(new Move(names.get(name), name, null));
    }
  }

  private void move(Move move) {
    move.applyTo(names);
    unsynced.add(move);
  }

  void sync() {
    unsynced.forEach(move -> move.applyTo(synced));
    unsynced.clear();
  }

  SimulatedFolder copy(UnaryOperator<SimulatedFile> files) {
    SimulatedFolder copy = new SimulatedFolder();
    synced.forEach((name, file) -> copy.add(name, files.apply(file)));
    copy.sync();
    unsynced.forEach(move -> copy.move(new Move(files.apply(move.file), move.from, move.to)));
    return copy;
  }

  SimulatedFolder afterPowerCut(UnaryOperator<SimulatedFile> files, Random random) {
    Map<String, SimulatedFile> left = new TreeMap<>(synced);
    for (Move move : unsynced) {
      if (random.nextBoolean()) {
        move.applyTo(left);
      }
    }
    SimulatedFolder folder = new SimulatedFolder();
    left.forEach((name, file) -> folder.add(name, files.apply(file)));
    folder.sync();
    return folder;
  }
}
