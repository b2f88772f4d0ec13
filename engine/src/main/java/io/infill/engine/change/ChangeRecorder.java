package io.infill.engine.change;

import io.infill.engine.mem.BundleRow;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;
import io.infill.tsfile.io.ByteWriter;
import org.jspecify.annotations.Nullable;

/** Applies each change to a draft and appends it to a log record, so that the two agree. */
final class ChangeRecorder implements ChangeSink {
  private final Draft draft;
  private final ByteWriter record;
  private @Nullable SchemaFormat schema;

  ChangeRecorder(Draft draft, ByteWriter record) {
    this.draft = draft;
    this.record = record;
  }

  @Override
  public Catalog catalog() {
    return draft.catalog();
  }

  @Override
  public long fetch(int[] bundles, int count) {
    return draft.fetch(bundles, count);
  }

  @Override
  public void record(Change change) {
    draft.apply(change);
    ChangeFormat.write(change, record);
  }

  @Override
  public void record(BundleRow row) {
    draft.apply(row);
    ChangeFormat.write(row, record);
  }

  @Override
  public void record(SchemaChange change) {
    draft.apply(change);
    if (schema == null) {
      schema = new SchemaFormat();
    }
    schema.write(change, record);
  }
}
