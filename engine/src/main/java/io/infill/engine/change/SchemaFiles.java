package io.infill.engine.change;

import io.infill.engine.InfillException;
import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.FileHeader;
import io.infill.engine.io.TwinFile;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.io.FormatException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A catalog on disk: files of the changes that build it from nothing. A flush adds a file with just
 * the changes of its log. Each file is kept over twice the size of the next by joining them, so
 * they stay few, and a change is rewritten only as often as the schema doubles.
 */
public final class SchemaFiles {
  /** Changes count as at least this size, so a small schema stays one file. */
  private static final int LEAST_BYTES = 2 << 10;

  private SchemaFiles() {}

  /** Writes a whole catalog as one file. */
  public static Manifest.SchemaPart writeWhole(Directory directory, long number, Catalog catalog)
      throws IOException {
    ByteWriter body = new ByteWriter();
    SchemaFormat format = new SchemaFormat();
    catalog.describe(change -> format.writeToFile(change, body));
    return write(directory, number, body);
  }

  /**
   * Writes a catalog's recent changes, of which there must be some, as the file with a number.
   *
   * @param parts the files of the catalog as it was before those changes
   * @return its files now
   */
  public static List<Manifest.SchemaPart> append(
      Directory directory, List<Manifest.SchemaPart> parts, long number, Catalog catalog)
      throws IOException {
    ByteWriter recent = new ByteWriter();
    SchemaFormat format = new SchemaFormat();
    catalog.recentChanges().forEach(change -> format.writeToFile(change, recent));
    format.write(new SchemaChange.UsedIds(catalog.nextId()), recent);
    int kept = parts.size();
    for (long bytes = Math.max(LEAST_BYTES, recent.size());
        kept > 0 && parts.get(kept - 1).bytes() <= 2 * bytes; ) {
      bytes += parts.get(--kept).bytes();
    }
    ByteWriter body = kept == 0 ? null : joined(directory, parts.subList(kept, parts.size()));
    if (body == null) {
      return List.of(writeWhole(directory, number, catalog));
    }
    body.putBytes(recent.array(), 0, recent.size());
    return Stream.concat(parts.stream().limit(kept), Stream.of(write(directory, number, body)))
        .toList();
  }

  /** Returns null if a file is damaged, since memory still has all that it held. */
  private static @Nullable ByteWriter joined(Directory directory, List<Manifest.SchemaPart> parts)
      throws IOException {
    ByteWriter body = new ByteWriter();
    try {
      for (Manifest.SchemaPart part : parts) {
        ByteReader in = open(directory, part).content();
        byte[] bytes = in.getBytes(in.remaining());
        body.putBytes(bytes, 0, bytes.length);
      }
      return body;
    } catch (FormatException | NoSuchFileException e) {
      DiskFailures.warn("Replaces a damaged schema file of", directory.name(), e);
      return null;
    }
  }

  private static Manifest.SchemaPart write(Directory directory, long number, ByteWriter body)
      throws IOException {
    Manifest.SchemaPart part = new Manifest.SchemaPart(number, body.size());
    TwinFile.write(
        directory,
        part.name(),
        FileHeader.SCHEMA,
        out -> out.putBytes(body.array(), 0, body.size()));
    return part;
  }

  public static Catalog read(Directory directory, List<Manifest.SchemaPart> parts)
      throws IOException {
    Catalog catalog = Catalog.empty();
    for (Manifest.SchemaPart part : parts) {
      catalog = apply(open(directory, part), catalog);
    }
    return catalog;
  }

  public static TwinFile open(Directory directory, Manifest.SchemaPart part) throws IOException {
    return TwinFile.read(directory, part.name(), FileHeader.SCHEMA);
  }

  /** Returns a catalog with the changes of the next file. */
  public static Catalog apply(TwinFile file, Catalog before) {
    ByteReader in = file.content();
    Catalog catalog =
        file.version() == 1 ? before.with(new SchemaChange.UsedIds(in.getIndex())) : before;
    SchemaFormat format = new SchemaFormat();
    try {
      while (in.remaining() > 0) {
        catalog = catalog.with(format.read(in.getByte(), in)).checkpoint();
      }
    } catch (InfillException e) {
      throw ChangeFormat.senseless(in, e);
    }
    return catalog.checkpoint();
  }
}
