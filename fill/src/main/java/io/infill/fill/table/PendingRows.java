package io.infill.fill.table;

import io.infill.engine.DataType;
import io.infill.fill.table.TableColumn.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rows that wait to be written to a table, each with only the values that it was given. They know
 * no definition, so a write that loses a race can plan them again. Nothing is copied. For one
 * thread.
 *
 * <p>An <em>entry</em> is one row, or a block of rows of one device. A block has single values for
 * its tags and attributes, and a {@link Run} for each field.
 */
public final class PendingRows {
  /**
   * The values of one field of a block: bits, of which some may be absent, or else bytes and nulls.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Run(long[] bits, BitSet absent, byte[] @Nullable [] bytes) {}

  private static final int MOST_ROOM = 1 << 16;

  private final Map<TableColumn, Integer> slotsByHeading = new HashMap<>();

  private TableColumn[] bySlot = new TableColumn[16];

  // For each entry: its time or its times, and where its values start. One more start ends them.
  long[] times;
  long[] @Nullable [] blocks;
  int[] starts;
  int entries;

  // For each value: its heading, and its bits or else its index among the objects.
  int[] slots;
  long[] bits;
  final List<Object> objects = new ArrayList<>();

  private int values;

  /** How many values the entry before the latest has. */
  private int stride;

  public PendingRows() {
    this(0, 0);
  }

  /** Starts with room for about so many entries and values. */
  public PendingRows(int entries, int values) {
    times = new long[Math.max(8, Math.min(entries, MOST_ROOM))];
    blocks = new long[times.length][];
    starts = new int[times.length + 1];
    slots = new int[Math.max(32, Math.min(values, MOST_ROOM))];
    bits = new long[slots.length];
  }

  /** Starts a row. */
  public void row(long time) {
    if (entries == times.length) {
      times = Arrays.copyOf(times, 2 * entries);
      blocks = Arrays.copyOf(blocks, 2 * entries);
      starts = Arrays.copyOf(starts, 2 * entries + 1);
    }
    stride = entries == 0 ? 0 : values - starts[entries - 1];
    times[entries++] = time;
    starts[entries] = values;
  }

  /** Starts a block. */
  public void block(long[] ofRows) {
    row(0);
    blocks[entries - 1] = ofRows;
  }

  /** Gives the latest entry a value that travels as bits. */
  public void add(String column, DataType type, Role role, long value) {
    if (values == slots.length) {
      slots = Arrays.copyOf(slots, 2 * values);
      bits = Arrays.copyOf(bits, 2 * values);
    }
    slots[values] = slotOf(column, type, role);
    bits[values] = value;
    starts[entries] = ++values;
  }

  /** Gives the latest entry a value that travels as bytes. */
  public void add(String column, DataType type, Role role, byte[] value) {
    add(column, type, role, objects.size());
    objects.add(value);
  }

  /** Gives the latest block a field. */
  public void add(String field, DataType type, Run run) {
    add(field, type, Role.FIELD, objects.size());
    objects.add(run);
  }

  /** Most rows name the same columns as the row before, in the same order. */
  private int slotOf(String column, DataType type, Role role) {
    if (stride > 0) {
      int guess = slots[values - stride];
      TableColumn known = bySlot[guess];
      if (known.type() == type && known.role() == role && known.name().equals(column)) {
        return guess;
      }
    }
    return slotsByHeading.computeIfAbsent(new TableColumn(column, type, role), this::newSlot);
  }

  private int newSlot(TableColumn heading) {
    int slot = slotsByHeading.size();
    if (slot == bySlot.length) {
      bySlot = Arrays.copyOf(bySlot, 2 * slot);
    }
    bySlot[slot] = heading;
    return slot;
  }

  /** Returns each distinct name, type and role that a value came with, by slot. */
  List<TableColumn> headings() {
    return Arrays.asList(bySlot).subList(0, slotsByHeading.size());
  }

  boolean haveSameColumns(int entry, int other) {
    return Arrays.equals(
        slots, starts[entry], starts[entry + 1], slots, starts[other], starts[other + 1]);
  }

  /** Returns the number of entries. */
  public int entries() {
    return entries;
  }

  /** Returns the number of values, of which a run is one. */
  public int values() {
    return values;
  }

  /** Adds the rows to an edit, with the table and the columns that they need. */
  public void writeTo(Edit edit, TableName name) {
    // A new column takes the type of its first value.
    Map<List<Object>, TableColumn> wanted = new LinkedHashMap<>();
    for (TableColumn heading : headings()) {
      wanted.putIfAbsent(List.of(TableName.fold(heading.name()), heading.role()), heading);
    }
    Table table = edit.provide(name, List.copyOf(wanted.values()));
    new RowFitter(this, table, new RowWriter(edit, table, edit.author())).run();
  }
}
