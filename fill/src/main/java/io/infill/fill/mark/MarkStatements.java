package io.infill.fill.mark;

import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.Select;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.plan.Plan;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Request;
import io.infill.fill.rule.Lowering;
import io.infill.fill.scan.TableScan;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableDevice;
import io.infill.fill.table.Values;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** Finds the series and the times that a statement marks, for Java and both dialects. */
public final class MarkStatements {
  private MarkStatements() {}

  /**
   * Sets aside points of some distinct series, device by device.
   *
   * @param chosen puts the condition on the points of one device
   */
  public static void setAside(
      MarkWrite write, List<Series> series, BiFunction<String, Request, Plan> chosen) {
    // A table's rows stay, whatever becomes of their fields.
    Map<String, List<Series>> byDevice =
        series.stream()
            .filter(each -> !TableDevice.isRows(each))
            .collect(
                Collectors.groupingBy(Series::device, LinkedHashMap::new, Collectors.toList()));
    byDevice.forEach(
        (device, own) -> {
          Request points = Request.of(own.stream().map(it -> Fronts.inner(Select.of(it))).toList());
          Operator rows = Lowering.lower(write.context(), chosen.apply(device, points));
          Marking.Aside aside = new Marking.Aside(write, own);
          rows.open(write.context(), rows.all())
              .forEach(chunk -> aside.take(chunk.column(0), 0, chunk.size()));
          aside.finish();
        });
  }

  /** Sets aside some fields of some rows, which start with the columns of a table. */
  public static void setAside(MarkWrite write, Table table, Plan rows, List<Integer> fields) {
    List<Integer> key = Lists.joined(table.tags(), List.of(table.time()));
    BitSet needed = new BitSet();
    key.forEach(needed::set);
    Plan sorted = rows.sorted(SortKey.ascending(key.stream().map(rows::slot).toList()));
    Chunks chunks = Lowering.lower(write.context(), sorted).open(write.context(), needed);
    Marking.Aside aside = new Marking.Aside(write, List.of());
    Series current = null;
    for (Chunk chunk = chunks.next(); chunk != null; chunk = chunks.next()) {
      Vector[] tags = table.tags().stream().map(chunk::column).toArray(Vector[]::new);
      for (int start = 0, end; start < chunk.size(); start = end) {
        end = KeyTable.runEnd(tags, start, chunk.size());
        TableDevice device =
            TableDevice.find(write.context().snapshot(), table, Values.read(tags, start))
                .orElseThrow();
        if (!device.rowSeries().equals(current)) {
          aside.finish();
          current = device.rowSeries();
          aside =
              new Marking.Aside(
                  write, fields.stream().map(device::series).filter(Objects::nonNull).toList());
        }
        aside.take(chunk.column(table.time()), start, end);
      }
    }
    aside.finish();
  }

  /**
   * Visits the series of some columns of the devices that a table's scan chooses, with the times at
   * which it does. That of the time stands for the device's rows.
   */
  public static void forEachSeries(
      MarkWrite write, Plan rows, List<Integer> columns, BiConsumer<Series, TimeRanges> visitor) {
    if (!(Lowering.lower(write.context(), rows) instanceof TableScan scan) || scan.testsFields()) {
      throw onlyTagsAndTime();
    }
    scan.forEachDevice(
        (series, ranges) -> {
          if (ranges == null) {
            throw onlyTagsAndTime();
          }
          TimeRanges times = TimeRanges.of(ranges);
          for (int column : columns) {
            Series own = series.apply(column);
            if (own != null) {
              visitor.accept(own, times);
            }
          }
        });
  }

  private static InfillException onlyTagsAndTime() {
    return Refusals.invalid(
        "UNMARK takes conditions on tags and ranges of time, and MARK OFF on tags alone");
  }
}
