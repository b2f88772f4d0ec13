package io.infill.query.scan;

import io.infill.engine.Series;
import io.infill.query.expr.Expr;
import io.infill.query.expr.Logic;
import io.infill.query.run.Context;
import io.infill.query.vector.Chunk;
import io.infill.query.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some devices of a table, in the order in which they are read.
 *
 * @param numbers the number of each among all {@code devices}
 * @param rows a row of the table for each, with its tags and the attributes that were loaded
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record DeviceList(StoredTable table, StoredTable.Devices devices, int[] numbers, Chunk rows) {
  /** Returns the devices for which a condition holds. */
  static DeviceList of(Context context, StoredTable table, Restriction restriction) {
    StoredTable.Devices all = table.devices(restriction.firstTags());
    int[] numbers = new int[all.tags().size()];
    Arrays.setAll(numbers, number -> number);
    DeviceList list = new DeviceList(table, all, numbers, all.tags());
    for (Expr part : Logic.conjuncts(restriction.onDevices)) {
      if (list.size() > 0) {
        context.check();
        list = list.loading(context, part.reads());
        Vector holds = part.eval(list.rows);
        list = list.select(IntStream.range(0, list.size()).filter(holds::isTrue).toArray());
      }
    }
    return list;
  }

  int size() {
    return numbers.length;
  }

  @Nullable Series series(int index, int column) {
    return devices.series(numbers[index], column);
  }

  /** Returns the list with the attributes among some columns read. */
  DeviceList loading(Context context, BitSet wanted) {
    Vector[] columns = null;
    Storage storage = null;
    for (int column = wanted.nextSetBit(0); column >= 0; column = wanted.nextSetBit(column + 1)) {
      if (table.isAttribute(column) && rows.column(column).isAllNull()) {
        columns = columns == null ? rows.columns() : columns;
        storage = storage == null ? new Storage(context) : storage;
        columns[column] = Vector.allocate(columns[column].type(), size());
        for (int i = 0; i < size(); i++) {
          storage.read(series(i, column), Long.MIN_VALUE, Long.MAX_VALUE, columns[column], i);
        }
        context.memory("the attributes of its devices").hold(columns[column].textBytes(0, size()));
      }
    }
    return columns == null
        ? this
        : new DeviceList(table, devices, numbers, new Chunk(size(), columns));
  }

  DeviceList select(int[] indexes) {
    int[] picked = new int[indexes.length];
    Arrays.setAll(picked, i -> numbers[indexes[i]]);
    return new DeviceList(table, devices, picked, rows.select(indexes, indexes.length).compact());
  }

  DeviceList slice(int from, int to) {
    return new DeviceList(
        table, devices, Arrays.copyOfRange(numbers, from, to), rows.slice(from, to));
  }

  /** Returns the values of some expressions for each device. */
  Vector[] eval(Context context, List<Expr> exprs) {
    return Expr.eval(exprs, loading(context, Expr.reads(exprs, new BitSet())).rows);
  }

  /** Returns a row of the table in which some of a device's tags and attributes are constants. */
  Vector[] constants(int index, BitSet wanted) {
    Vector[] columns = rows.columns();
    for (int column = 0; column < columns.length; column++) {
      if (!columns[column].isConstant()) {
        columns[column] =
            wanted.get(column)
                ? columns[column].cell(index)
                : Vector.constant(columns[column].type());
      }
    }
    return columns;
  }
}
