package io.infill.files.apache;

import static org.apache.tsfile.common.constant.TsFileConstant.VALUE_COLUMN_MASK;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.files.apache.DeviceChunks.Group;
import io.infill.files.apache.DeviceChunks.Values;
import io.infill.files.format.ApacheNames;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.tsfile.enums.ColumnCategory;
import org.apache.tsfile.enums.TSDataType;
import org.apache.tsfile.file.metadata.ChunkMetadata;
import org.apache.tsfile.file.metadata.IDeviceID;
import org.apache.tsfile.file.metadata.PlainDeviceID;
import org.apache.tsfile.file.metadata.TableSchema;
import org.apache.tsfile.file.metadata.TimeseriesMetadata;
import org.apache.tsfile.read.LazyTsFileDeviceIterator;
import org.apache.tsfile.read.TsFileSequenceReader;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.SnappyError;

/**
 * One TsFile, read by its index: a merge in IoTDB 0.12 leaves dead chunks in the file, which a scan
 * from the start would bring back.
 */
final class ApacheFile implements Closeable {
  private interface Reading<T> {
    T read() throws IOException;
  }

  private final Path file;
  private final TsFileSequenceReader reader;

  ApacheFile(Path file) throws IOException {
    this.file = file;
    int version = TsFileMark.version(file);
    if (version < 0) {
      throw failure(InfillException.Kind.CORRUPT, "is not a TsFile");
    } else if (version != 3 && version != 4) {
      // Versions 1 and 2 are spelled in digits.
      throw failure(
          version == '0' || version < 3
              ? InfillException.Kind.TOO_OLD
              : InfillException.Kind.TOO_NEW,
          "has a TsFile format other than 3 or 4; IoTDB 0.12 upgrades older files");
    }
    reader = guarded(() -> new TsFileSequenceReader(file.toString(), false));
    if (version == 3) {
      // Keeps the library from parsing paths; ApacheNames says why.
      reader.getDeserializeContext().deviceIDBufferDeserializer =
          (buffer, context) -> PlainDeviceID.deserialize(buffer);
    }
  }

  /** Gives the index of each device in turn. */
  void forEachDevice(Consumer<DeviceChunks> action) {
    Map<String, TableSchema> tables = guarded(this::readFooter);
    LazyTsFileDeviceIterator devices = guarded(reader::getLazyDeviceIterator);
    while (guarded(devices::hasNext)) {
      action.accept(guarded(() -> index(devices, tables)));
    }
  }

  private Map<String, TableSchema> readFooter() throws IOException {
    if (!reader.isComplete()) {
      throw failure(
          InfillException.Kind.CORRUPT,
          "is cut short or was never closed; if it is IoTDB's, run FLUSH there first");
    }
    reader.loadMetadataSize();
    reader.setEnableCacheTableSchemaMap();
    if (reader.readFileMetadata().getEncryptLevel() != 0) {
      throw failure(InfillException.Kind.UNSUPPORTED, "is encrypted");
    }
    Map<String, TableSchema> tables = reader.getTableSchemaMap();
    return tables == null ? Map.of() : tables;
  }

  private DeviceChunks index(LazyTsFileDeviceIterator devices, Map<String, TableSchema> tables)
      throws IOException {
    IDeviceID id = devices.next();
    List<TimeseriesMetadata> series = new ArrayList<>();
    reader.getDeviceTimeseriesMetadata(
        series, devices.getFirstMeasurementNodeOfCurrentDevice(), Set.of(), true, null);
    if (id instanceof PlainDeviceID) {
      return new DeviceChunks(
          new ArrayList<>(ApacheNames.split(id.toString())), null, groups(series));
    }
    List<String> tags =
        devices.isCurrentDeviceAligned() ? tags(id, tables.get(id.getTableName())) : null;
    List<@Nullable String> levels = new ArrayList<>(Arrays.asList((String[]) id.getSegments()));
    if (tags == null) {
      levels.remove(0);
      levels.addAll(0, ApacheNames.split(id.getTableName()));
    }
    return new DeviceChunks(levels, tags, groups(series));
  }

  // Some writers derive a schema for the tree too, with tags called __level1 and so on.
  private static @Nullable List<String> tags(IDeviceID id, @Nullable TableSchema schema) {
    if (schema == null || !id.isTableModel() || id.getTableName().equals("root")) {
      return null;
    }
    List<String> tags = new ArrayList<>();
    for (int i = 0; i < schema.getColumnSchemas().size(); i++) {
      if (schema.getColumnTypes().get(i) == ColumnCategory.TAG) {
        tags.add(schema.getColumnSchemas().get(i).getMeasurementName());
      }
    }
    return tags.stream().anyMatch(tag -> tag.startsWith("__level")) ? null : tags;
  }

  private List<Group> groups(List<TimeseriesMetadata> series) throws IOException {
    TreeMap<Long, Group> byOffset = new TreeMap<>();
    for (TimeseriesMetadata each : series) {
      for (ChunkMetadata times :
          each.getTsDataType() == TSDataType.VECTOR ? chunks(each) : List.<ChunkMetadata>of()) {
        byOffset.put(times.getOffsetOfChunkHeader(), new Group(times, new ArrayList<>()));
      }
    }
    List<Group> aligned = List.copyOf(byOffset.values());
    List<Group> groups = new ArrayList<>(aligned);
    for (TimeseriesMetadata each : series) {
      List<ChunkMetadata> chunks =
          each.getTsDataType() == TSDataType.VECTOR ? List.of() : chunks(each);
      for (int i = 0; i < chunks.size(); i++) {
        ChunkMetadata chunk = chunks.get(i);
        if (chunk.getNumOfPoints() == 0) {
          continue;
        }
        Values values = new Values(each.getMeasurementId(), type(each), chunk);
        if ((each.getTimeSeriesMetadataType() & VALUE_COLUMN_MASK) == 0) {
          groups.add(new Group(null, List.of(values)));
        } else {
          // A column that some groups lack has fewer chunks, and each follows its times.
          Map.Entry<Long, Group> before = byOffset.floorEntry(chunk.getOffsetOfChunkHeader());
          if (before == null) {
            throw new IOException("aligned values have no times");
          }
          (chunks.size() == aligned.size() ? aligned.get(i) : before.getValue())
              .values()
              .add(values);
        }
      }
    }
    return groups;
  }

  private static List<ChunkMetadata> chunks(TimeseriesMetadata series) {
    return series.getChunkMetadataList().stream()
        .map(ChunkMetadata.class::cast)
        .sorted(Comparator.comparingLong(ChunkMetadata::getOffsetOfChunkHeader))
        .toList();
  }

  private DataType type(TimeseriesMetadata series) {
    String name = series.getTsDataType().name();
    return Arrays.stream(DataType.values())
        .filter(type -> type.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                failure(
                    InfillException.Kind.UNSUPPORTED,
                    "holds %s of the type %s, which Infill lacks"
                        .formatted(series.getMeasurementId(), name)));
  }

  /** Gives the rows of a group page by page, with a column for each of its values. */
  void forEachPage(Group group, Consumer<Batch> action) {
    List<Pages> columns = group.values().stream().map(values -> pages(values.chunk())).toList();
    Pages lead = group.times() == null ? columns.get(0) : pages(group.times());
    while (lead.hasNext()) {
      action.accept(guarded(() -> page(group, lead, columns)));
    }
    if (columns.stream().anyMatch(Pages::hasNext)) {
      throw failure(InfillException.Kind.CORRUPT, "is damaged: it has more values than times");
    }
  }

  private Pages pages(ChunkMetadata chunk) {
    return guarded(() -> new Pages(reader.readMemChunk(chunk)));
  }

  private static Batch page(Group group, Pages lead, List<Pages> columns) throws IOException {
    if (group.times() == null) {
      return lead.nextPoints(group.values().get(0).type());
    }
    long[] times = lead.nextTimes();
    List<Cells> cells = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      cells.add(columns.get(i).nextValues(group.values().get(i).type(), times.length));
    }
    return new Batch(times.length, times, cells);
  }

  /** The library meets damage with any exception at all, or with a huge allocation. */
  private <T> T guarded(Reading<T> reading) {
    try {
      return reading.read();
    } catch (InfillException e) {
      throw e;
    } catch (LinkageError | SnappyError e) {
      throw new InfillException(
          InfillException.Kind.IO,
          "%s needs a library that could not be loaded from the temporary folder %s; name one that may be written and run from with JAVA_OPTS=-Djava.io.tmpdir=FOLDER"
              .formatted(file, System.getProperty("java.io.tmpdir")),
          e);
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      String why = e instanceof IOException ? e.getMessage() : e.toString();
      throw new InfillException(InfillException.Kind.CORRUPT, file + " is damaged: " + why, e);
    }
  }

  private InfillException failure(InfillException.Kind kind, String what) {
    return new InfillException(kind, file + " " + what);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
