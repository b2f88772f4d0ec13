package io.infill.engine.schema;

import io.infill.engine.StorageGroup;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One checked step of the schema, as the log and the schema files hold it. */
public sealed interface SchemaChange {
  /** Gives a device, new or not, the series whose ids are a base plus each sensor's offset. */
  record AddSeries(String device, int base, Addition addition) implements SchemaChange {}

  record DropSeries(int id) implements SchemaChange {}

  record SetProperties(int id, Map<String, String> properties) implements SchemaChange {}

  record PutGroup(StorageGroup group) implements SchemaChange {}

  record DropGroup(String path) implements SchemaChange {}

  /** Sets a key, or for a null value removes it. */
  record PutMetadata(String key, @Nullable String value) implements SchemaChange {}

  /** Says that the ids below one have been used, perhaps by series that are gone. */
  record UsedIds(int nextId) implements SchemaChange {}
}
