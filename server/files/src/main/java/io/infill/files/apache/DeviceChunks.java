package io.infill.files.apache;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.files.format.ApacheNames;
import java.util.List;
import org.apache.tsfile.file.metadata.ChunkMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of one device in a TsFile, in the order in which they were written.
 *
 * @param levels the levels of a path as IoTDB spells them, or a table's name and tag values
 * @param tags the names of the table's tags; null for a device of the tree
 */
record DeviceChunks(
    List<@Nullable String> levels, @Nullable List<String> tags, List<Group> groups) {
  /** The values of one measurement. */
  record Values(String name, DataType type, ChunkMetadata chunk) {
    /** Returns the name in a path. */
    String measurement() {
      return ApacheNames.unquote(name);
    }
  }

  /** Aligned chunks with the chunk of their times, or one chunk that has its own. */
  record Group(@Nullable ChunkMetadata times, List<Values> values) {}

  SeriesPath path() {
    return ApacheNames.device(levels.stream().map(String::valueOf).toList());
  }

  String table() {
    return String.valueOf(levels.get(0));
  }

  /** Returns a tag's value. Nulls at the end are not stored. */
  @Nullable String tag(int index) {
    return index + 1 < levels.size() ? levels.get(index + 1) : null;
  }
}
