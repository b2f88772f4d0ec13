package io.infill.fill.scan;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.run.Context;
import io.infill.fill.table.StoredTable;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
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
  /** Returns the devices for which a condition holds. It may fail only for one that has rows. */
  static DeviceList of(
      Context context, StoredTable table, Restriction restriction, Predicate<DeviceList> hasRows) {
    StoredTable.Devices all = table.devices(restriction.firstTags());
    int[] numbers = new int[all.tags().size()];
    Arrays.setAll(numbers, number -> number);
    DeviceList list = new DeviceList(table, all, numbers, all.tags());
    List<Expr> failing = new ArrayList<>(0);
    for (Expr part : Logic.conjuncts(restriction.onDevices)) {
      context.check();
      list = list.loading(context, part.reads());
      Alternatives terms = restriction.indexed(part);
      Vector holds =
          list.size() == 0
              ? null
              : terms.isIndexed() ? list.tryEach(context, terms) : list.tryEval(context, part);
      if (holds == null) {
        failing.add(part);
      } else {
        list = list.select(IntStream.range(0, list.size()).filter(holds::isTrue).toArray());
      }
    }
    return failing.isEmpty() || list.size() == 0
        ? list
        : list.oneByOne(context, Logic.and(failing), hasRows);
  }

  private @Nullable Vector tryEach(Context context, Alternatives terms) {
    Vector holds = Vector.allocate(DataType.BOOLEAN, size());
    Vector[] columns = rows.columns();
    for (int i = 0; i < size(); i++) {
      Expr own = terms.of(columns, i);
      Vector found =
          own instanceof Literal constant
              ? constant.value()
              : slice(i, i + 1).tryEval(context, own);
      if (found == null) {
        return null;
      }
      holds.set(i, found, 0);
    }
    return holds;
  }

  private DeviceList oneByOne(Context context, Expr condition, Predicate<DeviceList> hasRows) {
    IntStream.Builder kept = IntStream.builder();
    for (int i = 0; i < size(); i++) {
      context.check();
      DeviceList one = slice(i, i + 1);
      Vector holds = one.tryEval(context, condition);
      if (holds != null
          ? holds.isTrue(0)
          : hasRows.test(one) && condition.eval(one.rows).isTrue(0)) {
        kept.add(i);
      }
    }
    return select(kept.build().toArray());
  }

  /** Returns the values of an expression, or null if it fails for one of the devices. */
  @Nullable Vector tryEval(Context context, Expr expr) {
    try {
      return eval(context, List.of(expr))[0];
    } catch (InfillException e) {
      if (!Call.isAboutValues(e)) {
        throw e;
      }
      return null;
    }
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
    PointReader storage = null;
    for (int column = wanted.nextSetBit(0); column >= 0; column = wanted.nextSetBit(column + 1)) {
      if (table.isAttribute(column) && rows.column(column).isAllNull()) {
        columns = columns == null ? rows.columns() : columns;
        storage = storage == null ? new PointReader(context) : storage;
        columns[column] = Vector.allocate(columns[column].type(), size());
        for (int i = 0; i < size(); i++) {
          Series own = series(i, column);
          if (own != null) {
            PointSource.of(storage, own)
                .copyLast(Long.MIN_VALUE, Long.MAX_VALUE, columns[column], i);
          }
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
