package io.infill.files.apache;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.files.load.Loader;
import io.infill.files.load.TableTarget;
import io.infill.files.store.SqlStore;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.table.TableColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the pages of a TsFile's tables into writes, for as long as their columns are the same.
 */
final class TableWrites {
  private final SqlStore store;
  private final Rescaling rescaling;
  private final @Nullable String rename;
  private final Consumer<Runnable> writer;
  private final Map<String, TableTarget> targets = new LinkedHashMap<>();
  private String table = "";
  private List<TableColumn> columns = List.of();
  private List<Cells> cells = List.of();
  private long[] times = new long[0];
  private int rows;
  private long bytes;

  TableWrites(
      SqlStore store, Rescaling rescaling, @Nullable String rename, Consumer<Runnable> writer) {
    this.store = store;
    this.rescaling = rescaling;
    this.rename = rename;
    this.writer = writer;
  }

  void add(String name, DeviceChunks device, DeviceChunks.Group group, Batch page) {
    List<String> tags = Objects.requireNonNull(device.tags());
    List<TableColumn> wanted = new ArrayList<>();
    tags.forEach(tag -> wanted.add(new TableColumn(tag, DataType.STRING, TableColumn.Role.TAG)));
    group
        .values()
        .forEach(v -> wanted.add(new TableColumn(v.name(), v.type(), TableColumn.Role.FIELD)));
    if (!name.equals(table) || !wanted.equals(columns) || bytes >= Loader.BATCH_BYTES) {
      flush();
      table = name;
      columns = wanted;
      cells = wanted.stream().map(column -> new Cells(column.type(), 0)).toList();
      times = new long[0];
    }
    if (rows + page.size() > times.length) {
      times = Arrays.copyOf(times, 2 * rows + page.size());
      cells.forEach(column -> column.reserve(times.length));
    }
    for (int i = 0; i < tags.size(); i++) {
      addTag(cells.get(i), device.tag(i), page.size());
    }
    for (int i = tags.size(); i < cells.size(); i++) {
      addField(cells.get(i), page.column(i - tags.size()), page.size());
    }
    for (int row = 0; row < page.size(); row++) {
      times[rows++] = rescaling.time(page.time(row));
    }
    bytes += (long) Long.BYTES * page.size() * (cells.size() + 1);
  }

  private void addTag(Cells into, @Nullable String value, int count) {
    byte[] text = value == null ? null : value.getBytes(UTF_8);
    for (int row = 0; text != null && row < count; row++) {
      into.setBytes(rows + row, text, false);
    }
  }

  private void addField(Cells into, Cells from, int count) {
    for (int row = 0; row < count; row++) {
      if (from.isNull(row)) {
        continue;
      }
      if (from.type().isBytes()) {
        into.setBytes(rows + row, from.bytes(row), false);
        bytes += from.bytes(row).length;
      } else {
        into.setBits(rows + row, rescaling.bits(from, row), false);
      }
    }
  }

  void flush() {
    if (rows > 0) {
      TableTarget target =
          targets.computeIfAbsent(
              rename != null ? rename : table, name -> new TableTarget(store, name));
      writer.accept(() -> target.write(columns, new Batch(rows, times, cells)));
    }
    rows = 0;
    bytes = 0;
  }

  List<TableTarget> targets() {
    return List.copyOf(targets.values());
  }
}
