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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Fits pending rows to one definition of their table, and hands them to a writer. What depends only
 * on the columns that an entry names is worked out again only when those change.
 */
final class RowFitter {
  /** A column of the table that the rows give, or that minds being left out. */
  private final class Target {
    final int index;
    final ColumnRules rules;
    final DataType type;
    final Role role;
    final String measurement;

    /** Holds the value of a tag or an attribute for the entry in hand. */
    final Cells cell;

    int givenBy = -1;
    private @Nullable Cells otherwise;

    Target(int index) {
      this.index = index;
      rules = writer.rules(index);
      type = rules.column().type();
      role = rules.column().role();
      measurement = TableDevice.measurement(rules.column());
      cell = new Cells(type, 1);
    }

    /** Returns the one cell that a row gets which leaves the column out, or refuses the row. */
    Cells otherwise() {
      if (otherwise == null) {
        otherwise = writer.omitted(index, 1);
      }
      return otherwise;
    }
  }

  /** A value of the entry in hand: where it lies among the entry's, and where it goes. */
  private record Given(int offset, DataType type, Target target) {}

  private final PendingRows rows;
  private final RowWriter writer;
  private final List<TableColumn> headings;
  private final Map<Integer, Target> byIndex = new HashMap<>();
  private final Target[] bySlot;
  private final Target[] tags;
  private final List<Target> mindingOmission = new ArrayList<>();
  private final TagLevels.Speller speller;

  // The columns of the entry in hand.
  private final List<Given> givenTags = new ArrayList<>();
  private final List<Given> givenAttributes = new ArrayList<>();
  private Given[] givenFields = {};
  private final List<Target> omittedAttributes = new ArrayList<>();
  private final List<Target> omittedFields = new ArrayList<>();

  // Its series: that of the rows, the given fields, and the omitted ones.
  private String[] measurements = {};
  private DataType[] types = {};
  private boolean hasTexts;

  RowFitter(PendingRows rows, Table table, RowWriter writer) {
    this.rows = rows;
    this.writer = writer;
    headings = rows.headings();
    bySlot = headings.stream().map(it -> target(table.indexOf(it.name()))).toArray(Target[]::new);
    tags = table.tags().stream().map(this::target).toArray(Target[]::new);
    for (int i = 0; i < table.width(); i++) {
      Table.Column column = table.column(i);
      if (column.mindsOmission() && column.role() != Role.TAG && column.role() != Role.TIME) {
        mindingOmission.add(target(i));
      }
    }
    speller =
        new TagLevels.Speller(table, Arrays.stream(tags).map(it -> it.cell).toArray(Cells[]::new));
  }

  private Target target(int index) {
    return byIndex.computeIfAbsent(index, key -> new Target(key));
  }

  void run() {
    writer.expect(rows.entries);
    for (int entry = 0, studied = -1; entry < rows.entries; entry++) {
      long[] block = rows.blocks[entry];
      if (block != null && block.length == 0) {
        continue;
      }
      if (studied < 0 || !rows.haveSameColumns(studied, entry)) {
        study(entry);
        studied = entry;
      }
      int start = rows.starts[entry];
      String device = device(start);
      if (block == null) {
        writeRow(start, device, rows.times[entry]);
      } else {
        writeBlock(start, device, block);
      }
    }
    writer.finish(true);
  }

  /** Sorts an entry's columns by role, and finds those that it leaves to their DEFAULT. */
  private void study(int entry) {
    List<Given> fields = new ArrayList<>();
    givenTags.clear();
    givenAttributes.clear();
    for (int start = rows.starts[entry], at = start; at < rows.starts[entry + 1]; at++) {
      Target target = bySlot[rows.slots[at]];
      if (target.givenBy == entry) {
        throw invalid("The column " + target.rules.column().name() + " is given twice");
      }
      target.givenBy = entry;
      (target.role == Role.FIELD ? fields : target.role == Role.TAG ? givenTags : givenAttributes)
          .add(new Given(at - start, headings.get(rows.slots[at]).type(), target));
    }
    givenFields = fields.toArray(new Given[0]);
    for (Target tag : tags) {
      if (tag.givenBy != entry) {
        tag.cell.copy(0, tag.otherwise(), 0);
      }
    }
    omittedFields.clear();
    omittedAttributes.clear();
    for (Target target : mindingOmission) {
      if (target.givenBy != entry) {
        (target.role == Role.FIELD ? omittedFields : omittedAttributes).add(target);
      }
    }
    nameSeries();
  }

  private void nameSeries() {
    String[] names = new String[1 + givenFields.length + omittedFields.size()];
    DataType[] ofNames = new DataType[names.length];
    names[0] = TableDevice.ROW;
    ofNames[0] = DataType.BOOLEAN;
    hasTexts = false;
    for (int i = 0; i < names.length - 1; i++) {
      Target target =
          i < givenFields.length
              ? givenFields[i].target
              : omittedFields.get(i - givenFields.length);
      names[i + 1] = target.measurement;
      ofNames[i + 1] = target.type;
      hasTexts |= target.type.isBytes();
    }
    if (!Arrays.equals(names, measurements)) {
      measurements = names;
      types = ofNames;
    }
  }

  /** Returns the device of an entry's tags, and sets its attributes. */
  private String device(int start) {
    for (int i = 0; i < givenTags.size(); i++) {
      fillCell(givenTags.get(i), start);
    }
    String device = writer.device(speller, 0);
    for (int i = 0; i < givenAttributes.size(); i++) {
      Given given = givenAttributes.get(i);
      writer.attribute(device, given.target.index, fillCell(given, start), 0);
    }
    for (int i = 0; i < omittedAttributes.size(); i++) {
      Target target = omittedAttributes.get(i);
      writer.attribute(device, target.index, target.otherwise(), 0);
    }
    return device;
  }

  private Cells fillCell(Given given, int start) {
    if (given.type.isBytes()) {
      given.target.cell.setBytes(0, bytes(given, start), false);
    } else {
      given.target.cell.setBits(0, bits(given, start), false);
    }
    return given.target.cell;
  }

  private void writeRow(int start, String device, long time) {
    long[] bits = new long[measurements.length];
    byte[][] texts = hasTexts ? new byte[bits.length][] : null;
    bits[0] = 1;
    int at = 1;
    for (Given field : givenFields) {
      if (field.type.isBytes()) {
        // This refuses a text unless the row has room for one.
        byte[] text = bytes(field, start);
        Objects.requireNonNull(texts)[at++] = text;
      } else {
        bits[at++] = bits(field, start);
      }
    }
    for (int i = 0; i < omittedFields.size(); i++, at++) {
      Cells cell = omittedFields.get(i).otherwise();
      if (cell.type().isBytes()) {
        Objects.requireNonNull(texts)[at] = cell.bytes(0);
      } else {
        bits[at] = cell.bits(0);
      }
    }
    writer.row(device, time, measurements, types, bits, texts);
  }

  private void writeBlock(int start, String device, long[] times) {
    WriteBatch.Columns out = writer.columns(device, times);
    for (Given field : givenFields) {
      Target target = field.target;
      Run run = (Run) object(field, start);
      boolean lacksDefault = target.rules.column().mindsOmission() && !run.absent().isEmpty();
      if (field.type == target.type && !field.type.isBytes() && !lacksDefault) {
        out.addBits(target.measurement, field.type, run.bits(), run.absent());
      } else {
        RowWriter.add(out, target.measurement, fit(field, run, times.length), 0, times.length);
      }
    }
    for (Target target : omittedFields) {
      Cells cells = writer.omitted(target.index, times.length);
      RowWriter.add(out, target.measurement, cells, 0, times.length);
    }
  }

  private static Cells fit(Given field, Run run, int size) {
    Target target = field.target;
    Cells cells = new Cells(target.type, size);
    for (int row = 0; row < size; row++) {
      if (run.absent().get(row)) {
        cells.copy(row, target.otherwise(), 0);
      } else if (field.type.isBytes()) {
        target.rules.check(field.type, run.bytes()[row]);
        cells.setBytes(row, run.bytes()[row], false);
      } else {
        cells.setBits(row, target.rules.fit(Coercion.TABLE, field.type, run.bits()[row]), false);
      }
    }
    return cells;
  }

  private Object object(Given given, int start) {
    return rows.objects.get((int) rows.bits[start + given.offset]);
  }

  private byte[] bytes(Given given, int start) {
    byte[] bytes = (byte[]) object(given, start);
    given.target.rules.check(given.type, bytes);
    return bytes;
  }

  private long bits(Given given, int start) {
    long bits = rows.bits[start + given.offset];
    return given.type == given.target.type
        ? bits
        : given.target.rules.fit(Coercion.TABLE, given.type, bits);
  }
}
