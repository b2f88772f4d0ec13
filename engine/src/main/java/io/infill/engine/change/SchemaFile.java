package io.infill.engine.change;

import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileHeader;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.TwinFile;
import io.infill.engine.mem.Memtable;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.Deletions;
import io.infill.tsfile.ByteWriter;
import java.io.IOException;
import java.util.Map;

/** A catalog on disk: the changes that build it from nothing. Number 0 is the empty catalog. */
public final class SchemaFile {
  private SchemaFile() {}

  public static void write(Directory directory, long number, Catalog catalog) throws IOException {
    String file = FileNames.Numbered.SCHEMA.fileName(number);
    TwinFile.write(directory, file, FileHeader.SCHEMA, out -> write(catalog, out));
  }

  private static void write(Catalog catalog, ByteWriter out) {
    out.putVarint(catalog.nextId());
    for (StorageGroup group : catalog.groups().all()) {
      ChangeFormat.write(new Change.PutGroup(group), out);
    }
    for (SeriesHandle series : catalog.below("root")) {
      SeriesPath path = SeriesPath.parse(series.path());
      ChangeFormat.write(new Change.AddSeries(series.id(), path, series.type()), out);
      Map<String, String> properties = catalog.properties(series);
      if (!properties.isEmpty()) {
        ChangeFormat.write(new Change.SetProperties(series.id(), properties), out);
      }
    }
    catalog
        .metadataWithPrefix("")
        .forEach((key, value) -> ChangeFormat.write(new Change.PutMetadata(key, value), out));
  }

  public static Catalog read(Directory directory, long number) throws IOException {
    return number == 0 ? Catalog.empty(0) : parse(open(directory, number));
  }

  public static TwinFile open(Directory directory, long number) throws IOException {
    return TwinFile.read(directory, FileNames.Numbered.SCHEMA.fileName(number), FileHeader.SCHEMA);
  }

  public static Catalog parse(TwinFile file) {
    Catalog start = Catalog.empty(file.content().getIndex());
    Draft draft = new Draft(start, Memtable.empty(0), Deletions.none());
    ChangeFormat.replay(file.content(), draft);
    return draft.catalog();
  }
}
