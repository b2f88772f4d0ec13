package io.infill.fill.join;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Parallel;
import io.infill.fill.run.Context;
import io.infill.fill.scan.DeviceIndex;
import io.infill.fill.scan.ScanView;
import io.infill.fill.scan.TableScan;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An as-of join with a stored table whose keys are tags. Each left row searches its devices for the
 * nearest row, so the table is never scanned.
 *
 * @param keys the right keys, on the table's columns
 * @param columns the right side's columns, on the table's
 */
record Lookups(JoinOperator join, AsOf asOf, TableScan scan, List<Expr> keys, List<Expr> columns) {
  /** Each device of a key is searched for each left row; with more, one scan is cheaper. */
  private static final int MOST_DEVICES_OF_KEY = 8;

  static @Nullable Lookups of(JoinOperator join) {
    AsOf asOf = join.asOf();
    ScanView right = asOf == null ? null : ScanView.of(join.right());
    if (asOf == null || right == null || !join.rest().equals(Literal.TRUE)) {
      return null;
    }
    List<Expr> keys = right.onTable(join.rightKeys());
    return right.scan().canSearch(keys, right.onTable(asOf.rightTime()), MOST_DEVICES_OF_KEY)
        ? new Lookups(join, asOf, right.scan(), keys, right.columns())
        : null;
  }

  Chunks open(Context context, BitSet needed) {
    int width = join.left().width();
    BitSet rightNeeded = needed.get(width, width + columns.size());
    BitSet tableNeeded = new BitSet();
    rightNeeded.stream().forEach(column -> columns.get(column).reads(tableNeeded));
    DeviceIndex devices = scan.index(keys, tableNeeded);
    List<Operator> parts =
        join.left().split(List.of()).stream()
            .<Operator>map(part -> new LeftPart(this, part, devices, rightNeeded))
            .toList();
    return Parallel.open(context, parts, needed);
  }

  /** The join of some of the left rows. */
  private record LeftPart(Lookups lookups, Operator left, DeviceIndex devices, BitSet rightNeeded)
      implements Operator {
    @Override
    public List<DataType> types() {
      return lookups.join.types();
    }

    @Override
    public List<Operator> inputs() {
      return List.of(left);
    }

    @Override
    public String describe() {
      return lookups.join.describe();
    }

    @Override
    public Chunks open(Context context, BitSet needed) {
      AsOf asOf = lookups.asOf;
      BitSet read =
          asOf.leftTime().reads(Expr.reads(lookups.join.leftKeys(), needed.get(0, left.width())));
      DeviceIndex.Search search = devices.search();
      Vector[] nulls = Chunk.nulls(Expr.types(lookups.columns));
      return left.open(context, read).map(rows -> join(rows, search, nulls.clone()));
    }

    private Chunk join(Chunk rows, DeviceIndex.Search search, Vector[] rights) {
      AsOf asOf = lookups.asOf;
      Vector[] keys = Expr.eval(lookups.join.leftKeys(), rows);
      Vector times = asOf.leftTime().eval(rows);
      int[] leftRows = new int[rows.size() * devices.mostOfOneKey() + rows.size()];
      int[] rightRows = new int[leftRows.length];
      int count = 0;
      int found = 0;
      for (int row = 0; row < rows.size(); row++) {
        long time = times.bits(row);
        int more =
            times.isNull(row) || !asOf.canMatch(time)
                ? 0
                : search.find(keys, row, asOf.from(time), asOf.to(time), asOf.looksBack());
        for (int i = 0; i < Math.max(more, lookups.join.kind().keepsLeft() ? 1 : 0); i++) {
          leftRows[count] = row;
          rightRows[count++] = more == 0 ? -1 : found++;
        }
      }
      Chunk matches = search.takeRows();
      for (int i = rightNeeded.nextSetBit(0);
          i >= 0 && found > 0;
          i = rightNeeded.nextSetBit(i + 1)) {
        rights[i] = lookups.columns.get(i).eval(matches).gatherOrNull(rightRows, count);
      }
      return rows.select(leftRows, count).with(rights);
    }
  }
}
