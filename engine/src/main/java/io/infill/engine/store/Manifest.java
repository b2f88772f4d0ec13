package io.infill.engine.store;

import io.infill.engine.TimePrecision;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileHeader;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.Renames;
import io.infill.engine.io.TwinFile;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Everything that a folder holds apart from its logs. It is replaced whole, so a crash leaves the
 * old one or the new one and no reader has to tell a torn tail from damage.
 *
 * @param flushed the last log that the files and the schema include
 * @param nextNumber a number above that of every data file and schema file so far
 * @param schema the schema files, oldest first
 * @param version the format version that it was read in; it is always written in the newest
 */
public record Manifest(
    TimePrecision precision,
    long flushed,
    long nextNumber,
    List<SchemaPart> schema,
    List<FileEntry> files,
    TombstoneMap deletions,
    int version) {
  /** A schema file, and the size of its changes; 0 if that is not known. */
  public record SchemaPart(long number, long bytes) {
    public String name() {
      return FileNames.Numbered.SCHEMA.fileName(number);
    }
  }

  public Manifest(
      TimePrecision precision,
      long flushed,
      long nextNumber,
      List<SchemaPart> schema,
      List<FileEntry> files,
      TombstoneMap deletions) {
    this(precision, flushed, nextNumber, schema, files, deletions, FileHeader.VERSION);
  }

  public static Manifest empty(TimePrecision precision) {
    return new Manifest(precision, 0, 1, List.of(), List.of(), TombstoneMap.none());
  }

  /** Returns the names of the data files and of the schema files. */
  public List<String> neededFiles() {
    List<String> names = new ArrayList<>(files.stream().map(FileEntry::name).toList());
    schema.forEach(part -> names.add(part.name()));
    return names;
  }

  /** Returns whether another reading of the manifest names the same files. */
  public boolean isSameAs(Manifest other) {
    return flushed == other.flushed && files.equals(other.files);
  }

  /** Makes this the folder's manifest, durably. The files that it names must be synced. */
  public void publish(Directory directory) throws IOException {
    stage(directory);
    install(directory);
  }

  /** The first half of publishing. If it fails, the old manifest certainly stands. */
  public void stage(Directory directory) throws IOException {
    TwinFile.write(directory, FileNames.SCRATCH, FileHeader.MANIFEST, this::write);
    // The names of the new files must not be lost while the manifest that needs them survives.
    directory.sync();
  }

  /** The second half. If it fails, either manifest may be the one that lasts. */
  public static void install(Directory directory) throws IOException {
    Renames.patiently(directory, FileNames.SCRATCH, FileNames.MANIFEST);
    directory.sync();
  }

  private void write(ByteWriter out) {
    out.putString(precision.symbol());
    out.putVarint(flushed);
    out.putVarint(nextNumber);
    out.putVarint(schema.size());
    for (SchemaPart part : schema) {
      out.putVarint(part.number);
      out.putVarint(part.bytes);
    }
    out.putVarint(files.size());
    files.forEach(file -> file.write(out));
    deletions.write(out);
  }

  public static Manifest read(Directory directory) throws IOException {
    return parse(open(directory));
  }

  public static TwinFile open(Directory directory) throws IOException {
    return TwinFile.read(directory, FileNames.MANIFEST, FileHeader.MANIFEST);
  }

  public static Manifest parse(TwinFile file) {
    ByteReader in = file.content();
    String symbol = in.getString();
    TimePrecision precision =
        Arrays.stream(TimePrecision.values())
            .filter(candidate -> candidate.symbol().equals(symbol))
            .findFirst()
            .orElseThrow(() -> in.corrupt("its time precision is unknown"));
    long flushed = in.getVarint();
    long nextNumber = in.getVarint();
    List<SchemaPart> schema = readSchema(in, file.version());
    List<FileEntry> files = new ArrayList<>();
    for (int left = in.getSize(); left > 0; left--) {
      files.add(FileEntry.read(in));
    }
    Manifest manifest =
        new Manifest(
            precision,
            flushed,
            nextNumber,
            schema,
            files,
            TombstoneMap.read(in, file.version()),
            file.version());
    if (!manifest.isCoherent()) {
      throw in.corrupt("its numbers contradict each other");
    }
    return manifest;
  }

  private static List<SchemaPart> readSchema(ByteReader in, int version) {
    if (version == 1) {
      long number = in.getVarint();
      return number == 0 ? List.of() : List.of(new SchemaPart(number, 0));
    }
    List<SchemaPart> parts = new ArrayList<>();
    for (int left = in.getSize(); left > 0; left--) {
      parts.add(new SchemaPart(in.getVarint(), in.getIndex()));
    }
    return parts;
  }

  /** Returns whether no number to come can clash with one in use. */
  private boolean isCoherent() {
    Set<Long> numbers = new HashSet<>();
    if (!schema.stream().allMatch(part -> numbers.add(part.number))) {
      return false;
    }
    for (FileEntry file : files) {
      if (!numbers.add(file.number())
          || !within(file.lineage().newestLog(), flushed)
          || !within(file.lineage().appliedDeletion(), deletions.last())) {
        return false;
      }
    }
    return LongStream.of(flushed, nextNumber, deletions.last())
            .allMatch(number -> within(number, FileNames.MAX_NUMBER))
        && within(deletions.forgotten(), deletions.last())
        && numbers.stream().allMatch(number -> within(number, nextNumber - 1));
  }

  private static boolean within(long number, long most) {
    return number >= 0 && number <= most;
  }
}
