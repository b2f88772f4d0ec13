package io.infill.engine.trust;

import io.infill.engine.io.Directory;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Folders in memory that know what has been synced. A crash is a copy of the disk, taken from a
 * {@link Hook} before any call; the original runs on, so one run yields every crash point. All its
 * state is guarded by its monitor.
 */
final class SimulatedDisk {
  /** What the engine asks of a disk. */
  enum Call {
    LIST,
    OPEN,
    READ,
    LOCK,
    CLOSE,
    CREATE,
    LINK,
    APPEND,
    /** The second half of an append, so that a crash or a fault can fall inside one. */
    APPEND_REST,
    TRUNCATE,
    SYNC,
    RENAME,
    DELETE,
    SYNC_FOLDER;

    boolean changesDisk() {
      return compareTo(CREATE) >= 0;
    }
  }

  /** Runs before each call, on its thread and under no lock of the disk. It may wait or fail. */
  interface Hook {
    Hook NONE = (call, file) -> {};

    void before(Call call, String file) throws IOException;
  }

  private final Map<String, SimulatedFolder> folders = new TreeMap<>();
  private final Set<Object> held = new HashSet<>();
  private volatile Hook hook = Hook.NONE;
  private long capacity = Long.MAX_VALUE;
  private boolean windows;
  private int denials;

  /** From now on, as on Windows, a file that is open cannot be deleted, renamed or replaced. */
  synchronized void shareLikeWindows() {
    windows = true;
  }

  /** Returns how many calls that rule has denied. */
  synchronized int denials() {
    return denials;
  }

  synchronized void requireUnshared(String path, @Nullable SimulatedFile file)
      throws AccessDeniedException {
    if (windows && file != null && file.handles > 0) {
      denials++;
      throw new AccessDeniedException(path);
    }
  }

  Directory directory(String folder) {
    return new SimulatedDirectory(this, folder);
  }

  void setHook(Hook newHook) {
    hook = newHook;
  }

  void announce(Call call, String file) throws IOException {
    hook.before(call, file);
  }

  synchronized SimulatedFolder folder(String name) {
    return folders.computeIfAbsent(name, unused -> new SimulatedFolder());
  }

  /** Takes a handle or a lock; false if it is taken. */
  synchronized boolean hold(Object resource) {
    return held.add(resource);
  }

  synchronized void release(Object resource) {
    held.remove(resource);
  }

  /** Returns the open handles and the locks. */
  synchronized Set<Object> held() {
    return Set.copyOf(held);
  }

  synchronized boolean holds(Object resource) {
    return held.contains(resource);
  }

  /** Makes the disk full once its files have grown by so many bytes. */
  synchronized void leaveRoom(long bytes) {
    capacity = used() + bytes;
  }

  synchronized void liftLimit() {
    capacity = Long.MAX_VALUE;
  }

  synchronized long room() {
    return capacity == Long.MAX_VALUE ? capacity : Math.max(0, capacity - used());
  }

  synchronized long used() {
    return folders.values().stream()
        .flatMap(folder -> folder.files().values().stream())
        .distinct()
        .mapToLong(file -> file.bytes().length)
        .sum();
  }

  synchronized boolean isSynced() {
    return folders.values().stream().allMatch(SimulatedFolder::isSynced);
  }

  /** Returns a copy of each file of a folder, by name. */
  synchronized SortedMap<String, byte[]> contents(String folder) {
    SortedMap<String, byte[]> contents = new TreeMap<>();
    folder(folder).files().forEach((name, file) -> contents.put(name, file.bytes().clone()));
    return contents;
  }

  /** Returns a disk with one folder, all of it synced. */
  static SimulatedDisk holding(String folder, Map<String, byte[]> contents) {
    SimulatedDisk disk = new SimulatedDisk();
    disk.fill(folder, contents);
    return disk;
  }

  /** Puts synced files in a folder. */
  synchronized void fill(String folder, Map<String, byte[]> contents) {
    contents.forEach((name, bytes) -> folder(folder).add(name, new SimulatedFile(bytes)));
    folder(folder).sync();
  }

  /** Returns the disk as the next process would find it: whole, and no more synced than now. */
  synchronized SimulatedDisk afterKill() {
    UnaryOperator<SimulatedFile> files = once(SimulatedFile::copy);
    return derive(folder -> folder.copy(files));
  }

  /** Returns the disk with all that was synced, and a random part of the rest. */
  synchronized SimulatedDisk afterPowerCut(Random random) {
    UnaryOperator<SimulatedFile> files = once(file -> file.afterPowerCut(random));
    return derive(folder -> folder.afterPowerCut(files, random));
  }

  private SimulatedDisk derive(UnaryOperator<SimulatedFolder> change) {
    SimulatedDisk disk = new SimulatedDisk();
    disk.windows = windows;
    folders.forEach((name, folder) -> disk.folders.put(name, change.apply(folder)));
    return disk;
  }

  /** A file may have several names, and must stay one file. */
  private static UnaryOperator<SimulatedFile> once(UnaryOperator<SimulatedFile> change) {
    Map<SimulatedFile, SimulatedFile> changed = new HashMap<>();
    return file -> changed.computeIfAbsent(file, change);
  }
}
