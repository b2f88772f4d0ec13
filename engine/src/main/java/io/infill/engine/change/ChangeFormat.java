package io.infill.engine.change;

import io.infill.engine.InfillException;
import io.infill.engine.mem.BundleRow;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.value.Bundle;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/** The bytes of a log record: changes to points, and among them those of {@link SchemaFormat}. */
public final class ChangeFormat {
  private static final int INSERT = 1;
  private static final int DELETE = 2;
  private static final int ROW_OF_NUMBERS = 10;
  private static final int ROW_OF_TEXTS = 11;

  private static final int COLUMN_OF_TEXT = 1;
  private static final int COLUMN_WITH_GAPS = 2;

  private ChangeFormat() {}

  public static void write(Change change, ByteWriter out) {
    if (change instanceof Change.Insert insert) {
      out.putByte(INSERT);
      writeInsert(insert, out);
    } else {
      Change.Delete delete = (Change.Delete) change;
      out.putByte(DELETE);
      writeIds(delete.ids(), out);
      out.putSignedVarint(delete.from());
      out.putSignedVarint(delete.to());
    }
  }

  static void write(BundleRow row, ByteWriter out) {
    out.putByte(row.text ? ROW_OF_TEXTS : ROW_OF_NUMBERS);
    out.putVarint(((long) row.bundle << Bundle.LANES) | row.lanes);
    out.putLong(row.time);
    for (int left = row.lanes; left != 0; left &= left - 1) {
      if (row.text) {
        byte[] text = row.texts[Bundle.first(left)];
        out.putVarint(text.length);
        out.putBytes(text, 0, text.length);
      } else {
        out.putLong(row.values[Bundle.first(left)]);
      }
    }
  }

  private static void writeInsert(Change.Insert insert, ByteWriter out) {
    int rows = insert.times().length;
    out.putVarint(rows);
    out.putLongs(insert.times(), 0, rows);
    writeIds(insert.ids(), out);
    for (InsertedColumn column : insert.columns()) {
      BitSet absent = column.absent();
      long[] bits = column.bits();
      out.putByte((bits == null ? COLUMN_OF_TEXT : 0) | (absent == null ? 0 : COLUMN_WITH_GAPS));
      if (absent != null) {
        byte[] marks = absent.toByteArray();
        out.putVarint(marks.length);
        out.putBytes(marks, 0, marks.length);
      }
      if (bits != null) {
        out.putLongs(bits, 0, rows);
      } else {
        for (byte[] text : Objects.requireNonNull(column.texts())) {
          out.putVarint(text.length);
          out.putBytes(text, 0, text.length);
        }
      }
    }
  }

  private static void writeIds(int[] ids, ByteWriter out) {
    out.putVarint(ids.length);
    for (int id : ids) {
      out.putVarint(id);
    }
  }

  /** Applies all the changes that a reader holds; one that makes no sense is damage. */
  public static void replay(ByteReader in, Draft draft) {
    SchemaFormat schema = new SchemaFormat();
    BundleRow row = new BundleRow();
    try {
      while (in.remaining() > 0) {
        int code = in.getByte();
        switch (code) {
          case INSERT -> draft.apply(readInsert(in));
          case DELETE -> draft.apply(readDelete(in));
          case ROW_OF_NUMBERS, ROW_OF_TEXTS ->
              draft.apply(readRow(in, code == ROW_OF_TEXTS, draft, row));
          default -> draft.apply(schema.read(code, in));
        }
      }
    } catch (InfillException e) {
      throw senseless(in, e);
    }
  }

  static FormatException senseless(ByteReader in, InfillException cause) {
    return in.corrupt("it holds a change that cannot be applied: " + cause.getMessage());
  }

  private static BundleRow readRow(ByteReader in, boolean text, Draft draft, BundleRow row) {
    long head = in.getVarint();
    row.bundle = (int) (head >>> Bundle.LANES);
    row.lanes = (int) head & 0xFFFF;
    if (head >>> Bundle.LANES > Bundle.LAST || row.lanes == 0) {
      throw in.corrupt("it holds a row of no series");
    }
    row.text = text;
    row.time = in.getLong();
    for (int left = row.lanes; left != 0; left &= left - 1) {
      int lane = Bundle.first(left);
      draft.requireForm(Bundle.id(row.bundle, lane), text);
      if (text) {
        row.texts[lane] = in.getBytes(in.getSize());
      } else {
        row.values[lane] = in.getLong();
      }
    }
    return row;
  }

  private static Change readInsert(ByteReader in) {
    long[] times = in.getLongs(in.getSize());
    int[] ids = readIds(in);
    List<InsertedColumn> columns = new ArrayList<>();
    while (columns.size() < ids.length) {
      int flags = in.getByte();
      BitSet absent =
          (flags & COLUMN_WITH_GAPS) == 0 ? null : BitSet.valueOf(in.getBytes(in.getSize()));
      if ((flags & COLUMN_OF_TEXT) == 0) {
        columns.add(new InsertedColumn(in.getLongs(times.length), null, absent));
      } else {
        byte[][] texts = new byte[times.length][];
        for (int row = 0; row < texts.length; row++) {
          texts[row] = in.getBytes(in.getSize());
        }
        columns.add(new InsertedColumn(null, texts, absent));
      }
    }
    return new Change.Insert(times, ids, columns);
  }

  private static Change readDelete(ByteReader in) {
    Change.Delete delete =
        new Change.Delete(readIds(in), in.getSignedVarint(), in.getSignedVarint());
    if (delete.from() > delete.to()) {
      throw in.corrupt("it holds a deletion that ends before it starts");
    }
    return delete;
  }

  private static int[] readIds(ByteReader in) {
    int[] ids = new int[in.getSize()];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = in.getIndex();
    }
    return ids;
  }
}
