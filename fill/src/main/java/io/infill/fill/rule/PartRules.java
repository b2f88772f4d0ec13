package io.infill.fill.rule;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.operator.Rule;
import io.infill.fill.operator.UnionOperator;
import io.infill.fill.ops.FillLane.View;
import io.infill.fill.plan.Instants;
import io.infill.fill.plan.Part;
import io.infill.fill.plan.Plan.EachPart;
import io.infill.fill.plan.Plan.ScanSeries;
import io.infill.fill.request.Request;
import io.infill.fill.request.Selection;
import io.infill.fill.request.Shape;
import io.infill.fill.scan.DevicesAtInstant;
import io.infill.fill.series.DeviceBlock;
import io.infill.fill.time.IndexSpan;
import io.infill.fill.vector.Vector;
import io.infill.fill.window.WindowGrid;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Lowers the parts of a query on paths: each when its turn comes, or many devices in one read. */
record PartRules(Lowering lowering, EachPart plan) {
  /** So many cells of devices whose rows are known are read by one request. */
  private static final int BLOCK_CELLS = 16 << 10;

  private static final int MOST_IN_BLOCK = 128;

  /** Texts may be large, so fewer of them are held at once. */
  private static final int BLOCK_TEXTS = 32;

  Operator lower() {
    boolean byTime = plan.order().isEmpty() || plan.order().get(0).expr().isSlot(0);
    Request shared = plan.alike() && byTime ? shared() : null;
    long rows = shared == null ? -1 : rowCount(shared);
    boolean hasText = plan.absent().stream().anyMatch(Vector::isText);
    long fitting =
        rows <= 0 ? 0 : (hasText ? BLOCK_TEXTS : BLOCK_CELLS) / rows / plan.absent().size();
    int size =
        (int)
            Math.min(Math.min(MOST_IN_BLOCK, fitting), (plan.limit() - 1) / Math.max(rows, 1) + 1);
    if (shared == null || size <= 1) {
      return new UnionOperator(plan.types(), plan.count(), this::part, List.of(), false);
    }
    lowering.fire(Rule.JOIN_DEVICES);
    Request ordered = shared.ordered(!plan.order().isEmpty() && plan.order().get(0).descending());
    IntFunction<Operator> blocks =
        i -> block(ordered, (int) rows, i * size, Math.min(plan.count(), (i + 1) * size));
    return new UnionOperator(
        plan.types(),
        (plan.count() + size - 1) / size,
        blocks,
        List.of(),
        plan.limit() == Long.MAX_VALUE);
  }

  /** Returns the rows, the condition and the fill of all parts, if each only reads series. */
  private @Nullable Request shared() {
    boolean onlyReads =
        !plan.patterns().isEmpty()
            && plan.patterns().stream()
                .allMatch(
                    each ->
                        each.plan() instanceof ScanSeries scan
                            && !(scan.instants() instanceof Instants.AtTimesOf));
    Request first =
        onlyReads ? ScanRules.request(lowering, (ScanSeries) plan.patterns().get(0).plan()) : null;
    // A test that is no range of time keeps state, which blocks on several threads cannot share.
    return first == null || first.condition().onValues() != null ? null : first;
  }

  /**
   * Returns how many rows each device has, or a negative number if that depends on its data or is
   * vast.
   */
  private long rowCount(Request request) {
    IndexSpan all = IndexSpan.EMPTY;
    if (request.shape() instanceof Shape.At at) {
      return at.times().length;
    } else if (request.shape() instanceof Shape.Every every) {
      all = every.grid().span(every.from(), every.to());
    } else if (request.shape() instanceof Shape.Windowed windows) {
      WindowGrid grid = new WindowGrid(windows, lowering.context.precision());
      all = new IndexSpan(grid.first, grid.last);
    }
    return request.isTotals() ? 1 : all.isEmpty() ? -1 : all.last() - all.first() + 1;
  }

  private Operator block(Request shared, int rows, int from, int to) {
    int width = plan.absent().size();
    List<String> names = new ArrayList<>(to - from);
    List<@Nullable Series> series = new ArrayList<>((to - from) * width);
    List<Selection> columns = new ArrayList<>();
    int[] sources = new int[(to - from) * width];
    boolean searches =
        shared.shape() instanceof Shape.At
            && rows == 1
            && DevicesAtInstant.canFill(shared.fill(), plan.types().subList(2, 2 + width))
            && plan.absent().stream().allMatch(each -> each.isNull(0))
            && plan.patterns().stream()
                .flatMap(each -> selections(each).stream())
                .allMatch(each -> each.view() == View.VALUE);
    for (int index = from; index < to; index++) {
      Part part = plan.parts().apply(index);
      UnaryOperator<Series> own = part.ownSeries();
      names.add(Objects.requireNonNull(part.names().get(0)));
      for (int place : part.pattern().columns()) {
        Selection select = place < 0 ? null : selections(part.pattern()).get(place - 1);
        Series each = select == null ? null : own.apply(select.series());
        sources[series.size()] = each == null ? -1 : columns.size();
        series.add(each);
        if (select != null && each != null && !searches) {
          columns.add(select.of(each));
        }
      }
    }
    return searches
        ? new DevicesAtInstant(
            ((Shape.At) shared.shape()).times()[0], shared.fill(), names, series, plan.types())
        : new DeviceBlock(shared.selecting(columns), rows, names, sources, plan.absent());
  }

  private static List<Selection> selections(Part.Pattern pattern) {
    return ((ScanSeries) pattern.plan()).request().columns();
  }

  private Operator part(int index) {
    Part part = plan.parts().apply(index);
    Operator own = lowering.forPart(part).lower(part.pattern().plan());
    List<Expr> all = Slot.all(own.types());
    List<Expr> columns = new ArrayList<>(all.subList(0, 1));
    for (String name : part.names()) {
      columns.add(
          name == null
              ? Literal.nullOf(DataType.TEXT)
              : Literal.of(Vector.constant(DataType.TEXT, name.getBytes(StandardCharsets.UTF_8))));
    }
    for (int i = 0; i < plan.absent().size(); i++) {
      int place = part.pattern().columns().get(i);
      columns.add(place < 0 ? Literal.of(plan.absent().get(i)) : all.get(place));
    }
    return ProjectOperator.of(own, columns).sorted(plan.order(), plan.limit());
  }
}
