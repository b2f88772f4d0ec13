package io.infill.files.load;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.files.sheet.Sheet;
import io.infill.files.survey.KeyReader;
import io.infill.files.survey.SheetSurvey;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The series that each cell of a sheet belongs to: by --device, by its title or by its row. */
public final class Placement {

  private final Sheet sheet;
  private final @Nullable SeriesPath root;
  private final Map<SeriesPath, Map<String, Integer>> columns = new LinkedHashMap<>();
  private final Map<String, List<SeriesPath>> devices = new HashMap<>();
  private final Map<SeriesPath, @Nullable String> keysOfDevices = new HashMap<>();
  private final List<Integer> keyColumns;
  private final Map<String, String> refusals = new HashMap<>();

  /** Places a sheet; {@code root} is the user's --device. */
  public Placement(SheetSurvey survey, @Nullable SeriesPath root, Consumer<String> notes) {
    this.sheet = survey.sheet();
    this.root = root;
    this.keyColumns = survey.keyColumns();
    List<Integer> values =
        sheet.valueColumns().stream().filter(i -> !keyColumns.contains(i)).toList();
    if (values.isEmpty()) {
      throw sheet.source().refusal("it has no column of values with a title");
    } else if (keyColumns.isEmpty()) {
      placeByTitle(values, notes);
    } else {
      placeByRow(survey.devices(), values, notes);
    }
  }

  /** Returns whether a sheet has names that only --device can place. */
  public static boolean needsRoot(SheetSurvey survey) {
    Sheet sheet = survey.sheet();
    return !survey.keyColumns().isEmpty()
        ? survey.devices().stream().noneMatch(key -> key.startsWith("root."))
        : !sheet.valueColumns().stream().allMatch(column -> isPath(sheet.title(column).name()));
  }

  private void placeByTitle(List<Integer> values, Consumer<String> notes) {
    Map<Integer, SeriesPath> paths = new HashMap<>();
    for (int column : values) {
      String title = sheet.title(column).name();
      if (isPath(title)) {
        paths.put(column, SeriesPath.parse(title));
      }
    }
    Rerooting rerooting =
        new Rerooting(root, paths.values().stream().map(SeriesPath::parent).toList(), notes);
    for (int column : values) {
      SeriesPath path = paths.get(column);
      String title = sheet.title(column).name();
      if (path == null) {
        place(requireRoot("column " + shown(title)), title, column);
      } else {
        place(rerooting.apply(path.parent()), path.name(), column);
      }
    }
    devices.put("", List.copyOf(columns.keySet()));
  }

  private void placeByRow(List<String> keys, List<Integer> values, Consumer<String> notes) {
    Map<String, SeriesPath> paths = new LinkedHashMap<>();
    for (String key : keys.stream().filter(key -> key.startsWith("root.")).toList()) {
      try {
        paths.put(key, SeriesPath.parse(KeyReader.names(key).get(0)));
      } catch (InfillException e) {
        refusals.put(key, String.valueOf(e.getMessage()));
      }
    }
    Rerooting rerooting = new Rerooting(root, paths.values(), notes);
    for (String key : keys) {
      SeriesPath path = paths.get(key);
      List<String> names = KeyReader.names(key).stream().filter(name -> !name.isEmpty()).toList();
      if (names.isEmpty()) {
        refusals.put(key, "the device is missing");
      } else if (path == null && root == null && !paths.isEmpty()) {
        refusals.putIfAbsent(key, "the device " + shown(key) + " does not start with root");
      } else if (!refusals.containsKey(key)) {
        SeriesPath device =
            below(
                path == null ? requireRoot("device " + shown(names.get(0))) : rerooting.apply(path),
                names.subList(path == null ? 0 : 1, names.size()));
        boolean isShared = keysOfDevices.containsKey(device);
        keysOfDevices.put(device, isShared ? null : key);
        if (isShared && path == null) {
          throw sheet
              .source()
              .refusal(
                  "rows of different sources would share %s, since some of their names are empty; fill those in, or name the columns with --device-column"
                      .formatted(device));
        }
        if (columns.isEmpty()) {
          values.forEach(column -> place(device, level(sheet.title(column).name()), column));
        }
        // All devices share the first one's map.
        columns.putIfAbsent(device, columns.values().iterator().next());
        devices.put(key, List.of(device));
      }
    }
  }

  static SeriesPath below(SeriesPath parent, List<String> names) {
    SeriesPath path = parent;
    for (String name : names) {
      path = path.child(name);
    }
    return path;
  }

  /** Returns the key of a device's rows, or null if they have none or several. */
  @Nullable String key(SeriesPath device) {
    return keysOfDevices.get(device);
  }

  /** Beside a device column, a title is spelled as a level of a path. */
  private static String level(String title) {
    return title.startsWith("`") && isPath("root.device." + title)
        ? SeriesPath.parse("root." + title).name()
        : title;
  }

  // A query's title such as "root.a.x + root.a.y" starts like a path, but is only a name.
  private static boolean isPath(String title) {
    try {
      return title.startsWith("root.") && SeriesPath.parse(title).levels().size() > 2;
    } catch (InfillException e) {
      return false;
    }
  }

  private SeriesPath requireRoot(String what) {
    if (root == null) {
      throw sheet
          .source()
          .refusal(
              what + " is not a full path; say where it goes, as in --device root.plant.line1");
    }
    return root;
  }

  private void place(SeriesPath device, String measurement, int column) {
    Integer other =
        columns.computeIfAbsent(device, unused -> new LinkedHashMap<>()).put(measurement, column);
    if (other != null) {
      throw sheet
          .source()
          .refusal(
              "columns %s and %s are both called %s; rename one"
                  .formatted(other + 1, column + 1, shown(sheet.title(column).name())));
    }
  }

  /** Returns, for each device, the column of each measurement. */
  public Map<SeriesPath, Map<String, Integer>> columns() {
    return columns;
  }

  /** Returns each series with its column's title, after the device's name if rows have one. */
  public Map<SeriesPath, String> titles() {
    Map<SeriesPath, String> titles = new LinkedHashMap<>();
    boolean isByRow = !keyColumns.isEmpty();
    columns.forEach(
        (device, measurements) ->
            measurements.forEach(
                (name, column) -> {
                  List<String> levels = device.child(name).levels();
                  titles.put(
                      device.child(name),
                      isByRow
                          ? String.join(
                              ".",
                              levels.subList(
                                  root == null ? 1 : root.levels().size(), levels.size()))
                          : sheet.title(column).name());
                }));
    return titles;
  }

  /** Returns the devices of the rows with each key. */
  Map<String, List<SeriesPath>> devices() {
    return devices;
  }

  /** Returns whether every key has a device. */
  public boolean isComplete() {
    return refusals.isEmpty();
  }

  // The survey passes over rows whose time is bad, so it may not have seen a device.
  String whyNoDevice(String key) {
    return Objects.requireNonNullElse(refusals.get(key), "the time cannot be read");
  }
}
