package io.infill.files.apache;

import io.infill.engine.InfillException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The TsFiles of a folder, which may be IoTDB's own, and what IoTDB noted beside them. */
final class IotdbFolder {
  private static final Pattern NAME =
      Pattern.compile("(\\d{1,18})-(\\d{1,18})-\\d+(-\\d+)?\\.tsfile");
  private static final Pattern OWN_DELETIONS = Pattern.compile("(?i).*\\.tsfile\\.mods2?");
  private static final Pattern UNFINISHED = Pattern.compile("merge\\.log|.*[.-]compaction\\.log");
  private static final Set<String> COPIES =
      Set.of("snapshot", "consensus", "pipe", "sync", "upgrade");
  private static final List<String> PROPERTIES =
      List.of(
          "system/schema/system.properties",
          "system/system.properties",
          "datanode/system/system.properties",
          "data/system/schema/system.properties",
          "data/datanode/system/system.properties");
  private static final int STORE_DEPTH = 4;

  /**
   * One TsFile.
   *
   * @param store "sequence", "unsequence", or empty outside IoTDB's layout
   * @param database the folder below the store, or empty
   */
  record Entry(Path file, String store, String database, long version, long created) {
    String tableName(DeviceChunks device) {
      return database.isEmpty() ? device.table() : database + "." + device.table();
    }
  }

  private final List<Entry> entries;
  private final Properties properties;

  private IotdbFolder(List<Entry> entries, Properties properties) {
    this.entries = entries;
    this.properties = properties;
  }

  /** Lists a folder, or takes one file. Refuses if deletions or a compaction cannot be followed. */
  static IotdbFolder of(Path path, Consumer<String> notes) throws IOException {
    boolean isFolder = Files.isDirectory(path);
    List<Path> all = isFolder ? walk(path, notes) : withCompanions(path);
    for (Path file : all) {
      refuseUnfinished(file);
    }
    List<Entry> entries =
        all.stream()
            .filter(
                file ->
                    isFolder
                        ? name(file).toLowerCase(Locale.ROOT).endsWith(".tsfile")
                        : file.equals(path))
            .map(IotdbFolder::entry)
            .toList();
    if (entries.isEmpty()) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          path + " holds no .tsfile; other files are imported one at a time");
    }
    if (entries.size() > 1 && entries.stream().anyMatch(entry -> entry.version < 0)) {
      notes.accept("Applied the files in the order of their names; a later one wins.");
    }
    if (isFolder && entries.stream().anyMatch(entry -> !entry.store.isEmpty())) {
      notes.accept(
          "IoTDB's write-ahead log is not read: run FLUSH and stop IoTDB before importing.");
    }
    return new IotdbFolder(entries, properties(path, entries.get(0)));
  }

  /** IoTDB keeps old copies of its files for snapshots and pipes; those would undo deletions. */
  private static List<Path> walk(Path folder, Consumer<String> notes) throws IOException {
    List<Path> all;
    try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      all = tree.filter(Files::isRegularFile).sorted().toList();
    }
    List<Path> live = all.stream().filter(file -> !isCopy(folder.relativize(file))).toList();
    if (live.stream().allMatch(file -> entry(file).store.isEmpty())) {
      return all;
    }
    if (all.stream()
        .anyMatch(file -> isCopy(folder.relativize(file)) && name(file).endsWith(".tsfile"))) {
      notes.accept("Left out the copies in IoTDB's snapshot, consensus, pipe and sync folders.");
    }
    return live;
  }

  private static boolean isCopy(Path relative) {
    for (Path part : relative) {
      if (isStore(part.toString())) {
        return false;
      } else if (COPIES.contains(part.toString())) {
        return true;
      }
    }
    return false;
  }

  private static List<Path> withCompanions(Path file) throws IOException {
    List<Path> found = new ArrayList<>(List.of(file));
    try (Stream<Path> siblings = Files.list(file.toAbsolutePath().resolveSibling("."))) {
      siblings
          .filter(
              other -> name(other).startsWith(name(file) + ".") || !name(other).contains(".tsfile"))
          .filter(other -> name(other).contains(".mods"))
          .filter(other -> !name(other).matches(Pattern.quote(name(file)) + "\\.mods2?"))
          .forEach(found::add);
    }
    return found;
  }

  private static void refuseUnfinished(Path file) throws IOException {
    String name = name(file);
    if (name.matches(".*\\.mods\\d*(\\.\\w+)?")
        && !OWN_DELETIONS.matcher(name).matches()
        && Files.size(file) > 0) {
      throw new InfillException(
          InfillException.Kind.UNSUPPORTED,
          ("%s is a kind of deletion file that Infill cannot read, and deleted points must not come"
                  + " back; let IoTDB finish its compaction, then stop it")
              .formatted(file));
    } else if (UNFINISHED.matcher(name).matches()) {
      throw new InfillException(
          InfillException.Kind.UNSUPPORTED,
          file + " shows an unfinished compaction; start IoTDB, let it finish, then stop it");
    }
  }

  private static Entry entry(Path file) {
    Path whole = file.toAbsolutePath().normalize();
    int count = whole.getNameCount();
    int store = count - 2;
    while (store >= 0 && !isStore(whole.getName(store).toString())) {
      store = store > count - 1 - STORE_DEPTH - 1 ? store - 1 : -1;
    }
    Matcher name = NAME.matcher(name(file));
    boolean isNumbered = name.matches();
    return new Entry(
        file,
        store < 0 ? "" : whole.getName(store).toString(),
        store < 0 || store == count - 2 ? "" : whole.getName(store + 1).toString(),
        isNumbered ? Long.parseLong(name.group(2)) : -1,
        isNumbered ? Long.parseLong(name.group(1)) : -1);
  }

  private static boolean isStore(String name) {
    return name.equals("sequence") || name.equals("unsequence");
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  private static Properties properties(Path path, Entry first) throws IOException {
    Properties properties = new Properties();
    Path folder = first.store.isEmpty() ? null : path.toAbsolutePath().normalize();
    for (int up = 0; folder != null && up <= STORE_DEPTH + 3; up++, folder = folder.getParent()) {
      Optional<Path> found =
          PROPERTIES.stream().map(folder::resolve).filter(Files::isReadable).findFirst();
      if (found.isPresent()) {
        try (InputStream in = Files.newInputStream(found.get())) {
          properties.load(in);
        }
        refuseUnfinishedMerge(found.get());
        break;
      }
    }
    return properties;
  }

  /** IoTDB 0.12 notes a running merge in its system folder, which may lie outside the one given. */
  private static void refuseUnfinishedMerge(Path properties) throws IOException {
    Path groups = properties.resolveSibling("../storage_groups").normalize();
    try (Stream<Path> tree = Files.isDirectory(groups) ? Files.walk(groups) : Stream.empty()) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        refuseUnfinished(file);
      }
    }
  }

  /** Returns an entry of IoTDB's system.properties, if that file was found. */
  Optional<String> property(String key) {
    return Optional.ofNullable(properties.getProperty(key));
  }

  /** Returns the files in no particular order. */
  List<Entry> entries() {
    return entries;
  }

  /**
   * Returns the files so that the one whose point IoTDB shows comes last: the higher version in the
   * file's name, and in newer releases any unsequence file before that.
   */
  List<Entry> inOrder(boolean unsequenceWins) {
    return entries.stream()
        .sorted(
            Comparator.comparing(
                    (Entry entry) -> unsequenceWins && entry.store.equals("unsequence"))
                .thenComparingLong(Entry::version)
                .thenComparing(entry -> entry.store.equals("unsequence"))
                .thenComparingLong(Entry::created)
                .thenComparing(entry -> padded(entry.file)))
        .toList();
  }

  /** Makes part2 sort before part10. */
  private static String padded(Path file) {
    return Pattern.compile("\\d{1,19}")
        .matcher(file.toString())
        .replaceAll(digits -> "0".repeat(19 - digits.group().length()) + digits.group());
  }
}
