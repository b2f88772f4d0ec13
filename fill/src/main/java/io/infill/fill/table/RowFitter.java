package io.infill.fill.table;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.WriteBatch;
import io.infill.engine.value.Coercion;
import io.infill.fill.Cells;
import io.infill.fill.table.PendingRows.Run;
import io.infill.fill.table.TableColumn.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fits pending rows to one definition of their table, and hands them to a writer. */
final class RowFitter {
  /** A column of the table that the rows give, or that minds being left out. */
  private static final class Target {
    final int index;
    final ColumnRules rules;
    final DataType type;
    final Role role;
    final String measurement;

    /** Holds a tag's value for the entry in hand. */
    final Cells cell;

    int givenBy = -1;
    private @Nullable Cells otherwise;

    Target(int index, ColumnRules rules) {
      this.index = index;
      this.rules = rules;
      type = rules.column().type();
      role = rules.column().role();
      measurement = TableDevice.measurement(rules.column());
      cell = new Cells(type, 1);
    }

    /** Returns the one cell that a row gets which leaves the column out, or refuses the row. */
    Cells otherwise() {
      if (otherwise == null) {
        otherwise = rules.omitted(1);
      }
      return otherwise;
    }
  }

  private final PendingRows rows;
  private final RowWriter writer;
  private final Map<Integer, Target> byIndex = new HashMap<>();

  // By slot.
  private final Target[] targets;
  private final DataType[] givenTypes;

  /** The measurement of a field whose bits need no fitting, else null. */
  private final @Nullable String[] plain;

  private final Target[] tags;
  private final Target[] mindingOmission;
  private final TagLevels.Speller speller;

  RowFitter(PendingRows rows, Table table, RowWriter writer) {
    this.rows = rows;
    this.writer = writer;
    List<TableColumn> headings = rows.headings();
    targets = new Target[headings.size()];
    givenTypes = new DataType[targets.length];
    plain = new String[targets.length];
    for (int slot = 0; slot < targets.length; slot++) {
      targets[slot] = target(table.indexOf(headings.get(slot).name()));
      givenTypes[slot] = headings.get(slot).type();
      Target target = targets[slot];
      if (target.role == Role.FIELD && target.type == givenTypes[slot] && !target.type.isBytes()) {
        plain[slot] = target.measurement;
      }
    }
    tags = table.tags().stream().map(this::target).toArray(Target[]::new);
    List<Target> minding = new ArrayList<>();
    for (int i = 0; i < table.width(); i++) {
      Table.Column column = table.column(i);
      if (column.mindsOmission() && column.role() != Role.TAG && column.role() != Role.TIME) {
        minding.add(target(i));
      }
    }
    mindingOmission = minding.toArray(Target[]::new);
    speller =
        new TagLevels.Speller(table, Arrays.stream(tags).map(it -> it.cell).toArray(Cells[]::new));
  }

  private Target target(int index) {
    return byIndex.computeIfAbsent(index, key -> new Target(key, writer.rules(key)));
  }

  void run() {
    writer.expect(rows.entries);
    for (int entry = 0; entry < rows.entries; entry++) {
      long[] block = rows.blocks[entry];
      if (block == null) {
        writeRow(entry, device(entry));
      } else if (block.length > 0) {
        writeBlock(entry, device(entry), block);
      }
    }
    writer.finish(true);
  }

  /** Notes which columns an entry gives, and returns the device of its tags. */
  private String device(int entry) {
    for (int at = rows.starts[entry], end = rows.starts[entry + 1]; at < end; at++) {
      Target target = targets[rows.slots[at]];
      if (target.givenBy == entry) {
        throw invalid("The column " + target.rules.column().name() + " is given twice");
      }
      target.givenBy = entry;
      if (target.role == Role.TAG && isBytes(at)) {
        target.cell.setBytes(0, bytes(at), false);
      } else if (target.role == Role.TAG) {
        target.cell.setBits(0, bits(at), false);
      }
    }
    for (Target tag : tags) {
      if (tag.givenBy != entry) {
        tag.cell.copy(0, tag.otherwise(), 0);
      }
    }
    return writer.device(speller, 0);
  }

  private void writeRow(int entry, String device) {
    WriteBatch.Row out = writer.row(device, rows.times[entry]);
    for (int at = rows.starts[entry], end = rows.starts[entry + 1]; at < end; at++) {
      int slot = rows.slots[at];
      String measurement = plain[slot];
      Target target = targets[slot];
      if (measurement != null) {
        out.addBits(measurement, givenTypes[slot], rows.bits[at]);
      } else if (target.role != Role.FIELD) {
        noteAttribute(device, target, at);
      } else if (isBytes(at)) {
        out.addBytes(target.measurement, target.type, bytes(at));
      } else {
        out.addBits(target.measurement, target.type, bits(at));
      }
    }
    for (Target target : mindingOmission) {
      if (target.givenBy != entry && target.role == Role.FIELD) {
        RowWriter.add(out, target.measurement, target.otherwise(), 0);
      } else if (target.givenBy != entry) {
        writer.attribute(device, target.index, target.otherwise(), 0);
      }
    }
  }

  private void writeBlock(int entry, String device, long[] times) {
    WriteBatch.Columns out = writer.columns(device, times);
    for (int at = rows.starts[entry]; at < rows.starts[entry + 1]; at++) {
      Target target = targets[rows.slots[at]];
      if (target.role != Role.FIELD) {
        noteAttribute(device, target, at);
        continue;
      }
      Run run = (Run) rows.objects.get((int) rows.bits[at]);
      DataType given = givenTypes[rows.slots[at]];
      boolean lacksDefault = target.rules.column().mindsOmission() && !run.absent().isEmpty();
      if (given == target.type && !given.isBytes() && !lacksDefault) {
        out.addBits(target.measurement, given, run.bits(), run.absent());
      } else {
        RowWriter.add(
            out, target.measurement, fit(target, given, run, times.length), 0, times.length);
      }
    }
    for (Target target : mindingOmission) {
      if (target.givenBy != entry && target.role == Role.FIELD) {
        RowWriter.add(out, target.measurement, target.rules.omitted(times.length), 0, times.length);
      } else if (target.givenBy != entry) {
        writer.attribute(device, target.index, target.otherwise(), 0);
      }
    }
  }

  private static Cells fit(Target target, DataType given, Run run, int size) {
    Cells cells = new Cells(target.type, size);
    BitSet absent = run.absent();
    for (int row = 0; row < size; row++) {
      if (absent.get(row)) {
        cells.copy(row, target.otherwise(), 0);
      } else if (given.isBytes()) {
        target.rules.check(given, run.bytes()[row]);
        cells.setBytes(row, run.bytes()[row], false);
      } else {
        cells.setBits(row, target.rules.fit(Coercion.TABLE, given, run.bits()[row]), false);
      }
    }
    return cells;
  }

  private void noteAttribute(String device, Target target, int at) {
    if (target.role == Role.ATTRIBUTE) {
      if (isBytes(at)) {
        target.cell.setBytes(0, bytes(at), false);
      } else {
        target.cell.setBits(0, bits(at), false);
      }
      writer.attribute(device, target.index, target.cell, 0);
    }
  }

  private boolean isBytes(int at) {
    return givenTypes[rows.slots[at]].isBytes();
  }

  private byte[] bytes(int at) {
    byte[] bytes = (byte[]) rows.objects.get((int) rows.bits[at]);
    targets[rows.slots[at]].rules.check(givenTypes[rows.slots[at]], bytes);
    return bytes;
  }

  private long bits(int at) {
    Target target = targets[rows.slots[at]];
    DataType given = givenTypes[rows.slots[at]];
    return given == target.type
        ? rows.bits[at]
        : target.rules.fit(Coercion.TABLE, given, rows.bits[at]);
  }
}
