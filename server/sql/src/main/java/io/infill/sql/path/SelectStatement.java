package io.infill.sql.path;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.Condition;
import io.infill.fill.Fill;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Page;
import io.infill.sql.run.Refusals;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * SELECT, other than SELECT LAST.
 *
 * @param columns SLIMIT and SOFFSET
 */
record SelectStatement(
    List<Item> items,
    List<Integer> from,
    Where where,
    RowsClause rows,
    @Nullable FillClause fill,
    Layout layout,
    Page columns,
    Page page)
    implements Statement.Read {

  /** ALIGN BY and ORDER BY. */
  record Layout(boolean byDevice, boolean lastDeviceFirst, boolean latestFirst) {}

  /**
   * The part of a query that is the same for every device.
   *
   * @param filter what is left of WHERE once it has given the instants
   */
  record Plan(
      UnaryOperator<Query> shape, Where filter, Fill fill, boolean latestFirst, boolean hasTime) {
    Query query(List<Select> selected, Condition condition) {
      Query query = shape.apply(Query.select(selected)).fill(fill);
      query = Where.isNone(filter) ? query : query.where(condition);
      return latestFirst ? query.descending() : query;
    }
  }

  @Override
  public Rows read(Execution run, Arguments args) {
    List<Projection> projections = new ArrayList<>(items.size());
    for (Item item : items) {
      projections.add(item.bind(args));
    }
    Plan plan = plan(isAggregated(projections), run, args);
    List<String> prefixes = args.paths(from);
    try (Snapshot snapshot = run.database().snapshot()) {
      return layout.byDevice
          ? readByDevice(projections, prefixes, plan, snapshot, run, args)
          : readByTime(projections, prefixes, plan, snapshot, run, args);
    }
  }

  private Rows readByTime(
      List<Projection> projections,
      List<String> prefixes,
      Plan plan,
      Snapshot snapshot,
      Execution run,
      Arguments args) {
    List<Select> selected = columns.cut(Projection.columns(projections, prefixes, snapshot), args);
    if (selected.isEmpty()) {
      return Listing.empty(List.of(), plan.hasTime);
    }
    Query query = plan.query(selected, condition(plan.filter, prefixes, snapshot, args));
    return run.query(page.cut(query, args), snapshot);
  }

  private Rows readByDevice(
      List<Projection> projections,
      List<String> prefixes,
      Plan plan,
      Snapshot snapshot,
      Execution run,
      Arguments args) {
    DeviceColumns table = new DeviceColumns(projections, prefixes, snapshot, columns, args);
    List<DeviceColumns.Device> devices = table.devices(layout.lastDeviceFirst);
    if (devices.isEmpty()) {
      return Listing.empty(table.columns(), plan.hasTime);
    }
    // Binding it over all devices first refuses a name that none of them has.
    Condition shared = condition(plan.filter, prefixes, snapshot, args);
    boolean differs = WhereBinder.namesSeries(plan.filter);
    DeviceRows.Queries queryOf =
        (device, held) ->
            plan.query(
                device.selected(),
                differs ? onDevice(plan.filter, device.path(), args, held) : shared);
    return new DeviceRows(
        table, devices, queryOf, page.offset(args), page.limit(args), run, snapshot);
  }

  private Plan plan(boolean aggregated, Execution run, Arguments args) {
    boolean stored = rows instanceof RowsClause.Stored;
    long[] instants =
        stored && fill != null && !aggregated ? WhereBinder.instants(where, args) : null;
    // The bounds of instants must not hide the neighbours outside them.
    boolean atInstants = instants != null || rows instanceof RowsClause.Every;
    return new Plan(
        instants != null ? query -> query.at(instants) : rows.bind(where, run, args),
        atInstants ? Where.NONE : where,
        fill == null ? Fill.none() : fill.bind(args),
        layout.latestFirst,
        !(aggregated && stored));
  }

  private static boolean isAggregated(List<Projection> projections) {
    Projection first = projections.get(0);
    for (Projection other : projections) {
      if ((other.aggregate() == null) != (first.aggregate() == null)) {
        throw invalid(
            "Aggregates and plain series cannot be selected together; %s needs an aggregate too"
                .formatted((first.aggregate() == null ? first : other).name()));
      }
    }
    return first.aggregate() != null;
  }

  private static Condition condition(
      Where filter, List<String> prefixes, Snapshot snapshot, Arguments args) {
    if (Where.isNone(filter)) {
      return Condition.always();
    }
    Function<String, List<Series>> lookUp =
        name -> {
          List<Series> found = seriesBelow(prefixes, name, snapshot);
          if (found.isEmpty()) {
            throw Refusals.noSuchSeries(
                name + " of " + String.join(", ", prefixes) + ", which WHERE names,");
          }
          return found;
        };
    return new WhereBinder(args, lookUp).bind(filter);
  }

  private static Condition onDevice(
      Where filter, String device, Arguments args, Snapshot snapshot) {
    return new WhereBinder(args, name -> seriesBelow(List.of(device), name, snapshot)).bind(filter);
  }

  private static List<Series> seriesBelow(List<String> prefixes, String name, Snapshot snapshot) {
    return Match.below(prefixes, name, snapshot).stream().map(Match::series).toList();
  }
}
