package io.infill.files.load;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.files.cells.BadCell;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.store.DeviceTally;
import io.infill.files.store.SqlStore;
import io.infill.files.store.Stored;
import io.infill.files.survey.KeyReader;
import io.infill.files.survey.SheetSurvey;
import io.infill.files.survey.Trail;
import io.infill.fill.table.Tablet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sends a sheet's columns to series. Those that exist keep their type and their spelling. */
final class SeriesDestination implements Destination {

  private final SheetSurvey survey;
  private final Placement placement;
  private final SqlStore store;
  private final Stored stored;
  private final Consumer<String> notes;

  private final Map<SeriesPath, DeviceLane> lanes = new LinkedHashMap<>();
  private final Map<String, Route> routes = new HashMap<>();
  private final KeyReader keys;
  private @Nullable Route onlyRoute;
  private boolean isFresh;
  private long storedBefore;

  SeriesDestination(
      SheetSurvey survey, Placement placement, SqlStore store, Consumer<String> notes) {
    this.survey = survey;
    this.placement = placement;
    this.store = store;
    this.stored = new Stored(store);
    this.notes = notes;
    keys = new KeyReader(survey.keyColumns());
    survey.requireSeveralTimes();
    survey.reportSeries();
    isFresh = placement.isComplete();
    placement.columns().forEach((device, columns) -> lanes.put(device, lane(device, columns)));
    if (isFresh) {
      survey.requireNumbers();
    }
    rewind();
  }

  private DeviceLane lane(SeriesPath device, Map<String, Integer> columns) {
    Map<String, DataType> existing = stored.types(device.toString());
    isFresh &= existing.isEmpty();
    List<DeviceLane.Field> fields = new ArrayList<>();
    columns.forEach(
        (title, column) -> {
          String name = existingName(title, column, existing, columns);
          survey
              .valueReader(
                  column, placement.key(device), Optional.ofNullable(existing.get(name)), store)
              .ifPresent(reader -> fields.add(new DeviceLane.Field(name, reader)));
        });
    return new DeviceLane(device.toString(), columns.values(), fields, false);
  }

  /** A title in another letter case means the series that exists, unless an export wrote it. */
  private String existingName(
      String title, int column, Map<String, DataType> existing, Map<String, Integer> columns) {
    Sheet sheet = survey.sheet();
    if (existing.isEmpty() || existing.containsKey(title) || sheet.title(column).type() != null) {
      return title;
    }
    List<String> alike = existing.keySet().stream().filter(title::equalsIgnoreCase).toList();
    if (alike.size() != 1
        || columns.keySet().stream().filter(title::equalsIgnoreCase).count() > 1) {
      return title;
    }
    notes.accept("Column %s goes to the existing %s.".formatted(shown(title), shown(alike.get(0))));
    return alike.get(0);
  }

  /** A column whose title declares its type is a series even if it has no value. */
  private void createEmptySeries(SeriesPath device, Map<String, Integer> columns) {
    Map<String, DataType> existing = stored.types(device.toString());
    columns.forEach(
        (name, column) -> {
          DataType type = survey.sheet().title(column).type();
          if (type != null && !existing.containsKey(name)) {
            store.execute(
                "CREATE TIMESERIES %s WITH DATATYPE=%s"
                    .formatted(Stored.path(device.child(name).toString()), type));
          }
        });
  }

  @Override
  public List<DeviceLane> lanes() {
    return List.copyOf(lanes.values());
  }

  @Override
  public Route route(Body row, boolean needsTrail) throws BadCell {
    if (onlyRoute != null) {
      return onlyRoute;
    }
    String key = keys.read(row);
    Route route = routes.get(key);
    if (route == null) {
      throw new BadCell(placement.whyNoDevice(key));
    }
    return route;
  }

  @Override
  public void rewind() {
    placement
        .devices()
        .forEach(
            (key, devices) ->
                routes.put(key, new Route(devices.stream().map(lanes::get).toList(), new Trail())));
    onlyRoute = survey.keyColumns().isEmpty() ? routes.get("") : null;
  }

  @Override
  public boolean isFresh() {
    return isFresh;
  }

  @Override
  public void countStored() {
    storedBefore = lanes.values().stream().mapToLong(lane -> stored.count(lane.tally())).sum();
  }

  @Override
  public void write(List<Tablet> tablets) {
    store.write(tablets);
  }

  @Override
  public List<OffCells.Subject> offIn(DeviceLane lane) {
    String device = Stored.path(lane.tally().device());
    return lane.off().stream()
        .map(name -> new OffCells.Subject(device + '.' + Stored.name(name), ""))
        .toList();
  }

  @Override
  public ImportSummary finish(long rows) {
    if (survey.keyColumns().isEmpty()) {
      placement.columns().forEach(this::createEmptySeries);
    }
    List<DeviceTally> tallies = lanes.values().stream().map(DeviceLane::tally).toList();
    return ImportSummary.ofSeries(store, tallies, storedBefore).withRows(rows);
  }

  @Override
  public boolean hasOneRoute() {
    return survey.keyColumns().isEmpty();
  }
}
