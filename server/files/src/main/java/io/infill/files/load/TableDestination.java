package io.infill.files.load;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.store.SqlStore;
import io.infill.files.survey.SheetSurvey;
import io.infill.files.survey.Trail;
import io.infill.files.survey.ValueReader;
import io.infill.fill.Cells;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.Tablet;
import io.infill.fill.text.ValueText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends a sheet's rows to a table. A new table's tags are the named columns, or those of text. */
final class TableDestination implements Destination {
  private final SheetSurvey survey;
  private final Sheet sheet;
  private final SqlStore store;
  private final Consumer<String> notes;
  private final TableTarget target;
  private final Map<String, TableColumn> existing = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<TableColumn> columns = new ArrayList<>();
  private final List<DeviceLane.Field> fields = new ArrayList<>();
  private final List<Integer> tagColumns = new ArrayList<>();
  private final Map<List<String>, Route> routes = new HashMap<>();
  private final List<DeviceLane> lanes;
  private final Route shared;

  TableDestination(
      SheetSurvey survey, String table, List<String> tags, SqlStore store, Consumer<String> notes) {
    this.survey = survey;
    this.sheet = survey.sheet();
    this.store = store;
    this.notes = notes;
    target = new TableTarget(store, table);
    target.columns().forEach(column -> existing.put(column.name(), column));
    List<Integer> named =
        tags.stream()
            .filter(tag -> !tag.equals("none"))
            .map(tag -> sheet.column("--tag", tag))
            .toList();
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (int column : sheet.valueColumns()) {
      if (!seen.add(sheet.title(column).name())) {
        throw sheet.source().refusal("two columns are called " + shown(sheet.title(column).name()));
      }
      // A station's number is a tag as much as its name would be.
      boolean isKey =
          tags.isEmpty()
              && existing.isEmpty()
              && survey.keyColumns().contains(column)
              && !sheet.startsWithWords(column);
      if (isKey) {
        notes.accept(
            "Column %s names each row's source, so it becomes a tag; --tag names others, or none."
                .formatted(shown(sheet.title(column).name())));
      }
      add(column, isKey || named.contains(column), tags.isEmpty());
    }
    for (TableColumn column : existing.values()) {
      if (column.role() == Role.TAG && !seen.contains(column.name())) {
        notes.accept("The file lacks the tag %s, so it is NULL.".formatted(shown(column.name())));
      }
    }
    if (tagColumns.isEmpty()) {
      survey.requireSeveralTimes();
    }
    if (existing.isEmpty()) {
      survey.requireNumbers();
    }
    lanes = List.of(new DeviceLane(table, sheet.valueColumns(), fields, true));
    shared = new Route(lanes, new Trail());
  }

  private void add(int column, boolean isNamedTag, boolean textsAreTags) {
    String title = sheet.title(column).name();
    TableColumn found = existing.get(title);
    if (found != null && found.role() == Role.TIME) {
      throw sheet
          .source()
          .refusal("the table's time is %1$s; give --time-column %1$s".formatted(shown(title)));
    } else if (isNamedTag && !existing.isEmpty() && (found == null || found.role() != Role.TAG)) {
      throw sheet
          .source()
          .refusal("--tag names %s, which is no tag of the existing table".formatted(shown(title)));
    }
    Optional<ValueReader> reader =
        survey.valueReader(
            column,
            null,
            Optional.ofNullable(found)
                .map(TableColumn::type)
                .or(() -> isNamedTag ? survey.tagType(column) : Optional.empty()),
            store);
    if (reader.isPresent()) {
      TableColumn chosen =
          found != null
              ? found
              : create(
                  title, reader.get(), isNamedTag, textsAreTags && !survey.hasStrayWords(column));
      columns.add(chosen);
      fields.add(new DeviceLane.Field(chosen.name(), reader.get()));
      if (chosen.role() == Role.TAG) {
        tagColumns.add(column);
      }
    }
  }

  private TableColumn create(
      String title, ValueReader reader, boolean isNamedTag, boolean textsAreTags) {
    boolean isTag = isNamedTag;
    if (!existing.isEmpty()) {
      notes.accept("Column %s is new to the table, and becomes a field.".formatted(shown(title)));
    } else if (textsAreTags && reader.type().isBytes()) {
      isTag = true;
      notes.accept(
          "Column %s is text, so it becomes a tag; --tag names others, or none."
              .formatted(shown(title)));
    }
    return new TableColumn(title, reader.type(), isTag ? Role.TAG : Role.FIELD);
  }

  @Override
  public List<DeviceLane> lanes() {
    return lanes;
  }

  // Only times that may fail to be read need to know the previous row with the same tags.
  @Override
  public Route route(Body row, boolean needsTrail) {
    if (!needsTrail) {
      return shared;
    }
    List<String> key = tagColumns.stream().map(column -> row.cell(column).text()).toList();
    return routes.computeIfAbsent(key, unused -> new Route(lanes, new Trail()));
  }

  @Override
  public void rewind() {
    routes.clear();
  }

  @Override
  public boolean isFresh() {
    return existing.isEmpty();
  }

  // The target counted the table's rows when it was made.
  @Override
  public void countStored() {}

  @Override
  public void write(List<Tablet> tablets) {
    tablets.forEach(tablet -> target.write(columns, tablet.rows()));
  }

  /** Where all of the table's fields are off, the device is, and so its rows are not missing. */
  @Override
  public List<OffCells.Subject> offIn(DeviceLane lane) {
    Map<String, Cells> row = new HashMap<>();
    lane.lastRow((column, cell) -> row.put(column.name(), cell));
    StringJoiner where = new StringJoiner(" AND ", " WHERE ", "").setEmptyValue("");
    List<String> off = new ArrayList<>();
    boolean isWhole = true;
    for (TableColumn column :
        Stream.concat(existing.values().stream(), columns.stream()).distinct().toList()) {
      if (column.role() == Role.TAG) {
        where.add(TableTarget.quoted(column.name()) + equalTo(row.get(column.name())));
      } else if (column.role() == Role.FIELD && lane.off().contains(column.name())) {
        off.add(target.quoted() + '(' + TableTarget.quoted(column.name()) + ')');
      } else {
        isWhole &= column.role() != Role.FIELD;
      }
    }
    return (isWhole && !off.isEmpty() ? List.of(target.quoted()) : off)
        .stream().map(what -> new OffCells.Subject(what, where.toString())).toList();
  }

  private static String equalTo(@Nullable Cells tag) {
    if (tag == null || tag.isNull(0)) {
      return " IS NULL";
    } else if (tag.type() == DataType.BLOB) {
      return " = X'" + HexFormat.of().formatHex(tag.bytes(0)) + "'";
    }
    return tag.type().isBytes()
        ? " = '" + tag.getString(0).replace("'", "''") + "'"
        : " = CAST('%s' AS %s)".formatted(ValueText.format(tag.type(), tag.bits(0)), tag.type());
  }

  @Override
  public ImportSummary finish(long rows) {
    return ImportSummary.ofSeries(store, List.of(), 0).withTables(List.of(target)).withRows(rows);
  }

  @Override
  public boolean hasOneRoute() {
    return tagColumns.isEmpty();
  }
}
