package io.infill.spark;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.SeriesChoice;
import io.infill.fill.Cells;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCatalog;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.TableDevice;
import io.infill.fill.table.TableLayout;
import io.infill.fill.table.TableName;
import io.infill.fill.table.TableProblem;
import io.infill.fill.table.Values;
import io.infill.spark.LoadColumn.Kind;
import io.infill.spark.common.SourceOptions;
import io.infill.spark.common.SparkTypes;
import io.infill.spark.common.Times;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** The rows of a table, device by device. A column that a site's table lacks is empty there. */
final class DeviceLayout implements RowLayout {
  private static final long serialVersionUID = 1;

  private final String database;
  private final String table;
  private final List<LoadColumn> outputs = new ArrayList<>();

  /** The type of each of the table's columns, by its name in lower case. */
  private final Map<String, DataType> types = new HashMap<>();

  DeviceLayout(List<FolderImage> sites, TableName name, LoadRequest request, Times times) {
    database = name.database();
    table = name.table();
    Map<String, TableColumn> columns = columnsOf(sites, name);
    Set<String> taken = new HashSet<>(columns.keySet());
    List<LoadColumn> marks = new ArrayList<>();
    columns.forEach(
        (source, column) -> {
          types.put(source, column.type());
          boolean isField = column.role() == Role.FIELD;
          DataType type =
              isField && request.accepts(column.type())
                  ? request.resultType(column.type())
                  : column.type();
          Kind kind = kindOf(column.role());
          outputs.add(
              new LoadColumn(
                  column.name(), SparkTypes.toSpark(type, times), kind != Kind.TIME, kind, source));
          if (isField && request.isGrid()) {
            String filled = fresh(column.name() + "_filled", taken);
            marks.add(new LoadColumn(filled, DataTypes.BooleanType, false, Kind.FILLED, source));
          }
          if (isField && request.hasBand() && type.isNumeric()) {
            String low = fresh(column.name() + "_low", taken);
            String high = fresh(column.name() + "_high", taken);
            marks.add(new LoadColumn(low, DataTypes.DoubleType, true, Kind.LOW, source));
            marks.add(new LoadColumn(high, DataTypes.DoubleType, true, Kind.HIGH, source));
          }
        });
    outputs.addAll(marks);
    outputs.add(
        new LoadColumn(fresh("_folder", taken), DataTypes.StringType, false, Kind.FOLDER, ""));
  }

  private static Kind kindOf(Role role) {
    return switch (role) {
      case TIME -> Kind.TIME;
      case TAG -> Kind.KEY;
      case ATTRIBUTE -> Kind.ATTRIBUTE;
      case FIELD -> Kind.VALUE;
    };
  }

  /** Adds underscores to a name until no column has it. */
  private static String fresh(String wanted, Set<String> taken) {
    StringBuilder name = new StringBuilder(wanted);
    while (!taken.add(name.toString().toLowerCase(Locale.ROOT))) {
      name.append('_');
    }
    return name.toString();
  }

  /** Returns the columns that the table has in any site. */
  private static Map<String, TableColumn> columnsOf(List<FolderImage> sites, TableName name) {
    Map<String, TableColumn> columns = new LinkedHashMap<>();
    for (FolderImage site : sites) {
      for (Table.Column each :
          new TableCatalog(site.schema()).find(name).map(Table::columns).orElse(List.of())) {
        TableColumn known = columns.putIfAbsent(TableName.fold(each.name()), each.heading());
        if (known != null && (known.type() != each.type() || known.role() != each.role())) {
          throw SourceOptions.invalid(
              "The column %s is a %s %s in %s, and a %s %s elsewhere; load them apart"
                  .formatted(
                      each.name(),
                      each.type(),
                      each.role(),
                      site.name(),
                      known.type(),
                      known.role()));
        }
      }
    }
    if (columns.isEmpty()) {
      throw TableProblem.missing(name);
    }
    return columns;
  }

  private Optional<Table> tableIn(Snapshot schema) {
    return new TableCatalog(schema).find(new TableName(database, table));
  }

  private DataType typeOf(LoadColumn output) {
    return Objects.requireNonNull(types.get(output.source()));
  }

  @Override
  public List<LoadColumn> outputs() {
    return outputs;
  }

  @Override
  public boolean isHidden(LoadColumn output) {
    return output.kind() == Kind.FOLDER;
  }

  @Override
  public List<Series> anchors(Snapshot schema) {
    return tableIn(schema).map(found -> new TableLayout(found).rowSeries(schema)).orElse(List.of());
  }

  @Override
  public Function<Series, Unit> units(Snapshot schema) {
    Optional<Table> found = tableIn(schema);
    return anchor -> new OneDevice(new TableDevice(schema, found.orElseThrow(), anchor));
  }

  @Override
  public void requireSuits(LoadRequest request, Series anchor, List<LoadColumn> wanted) {
    for (LoadColumn output : wanted) {
      if (output.kind().isQueried() && !request.accepts(typeOf(output))) {
        throw request.unsuited(output.source(), typeOf(output), "Select only the other columns");
      }
    }
  }

  /**
   * A field that was never written gets an empty series, so that it is counted and filled alike.
   */
  @Override
  public void complete(SeriesChoice slice, Series anchor, Unit unit, List<LoadColumn> wanted) {
    slice.addMetadata(new TableLayout(((OneDevice) unit).device.table()).key());
    for (LoadColumn output : wanted) {
      if (output.kind().isQueried() && unit.series(output) == null) {
        slice.addEmpty(anchor.device(), output.source(), typeOf(output));
      }
    }
  }

  private final class OneDevice implements Unit {
    private final TableDevice device;
    private @Nullable Object @Nullable [] tags;

    OneDevice(TableDevice device) {
      this.device = device;
    }

    @Override
    public Cells key(LoadColumn output) {
      Cells cell = new Cells(typeOf(output), 1);
      int place = device.table().tags().indexOf(device.table().find(output.source()));
      if (place >= 0) {
        if (tags == null) {
          tags = device.tags();
        }
        Values.write(cell, 0, tags[place], false);
      }
      return cell;
    }

    @Override
    public @Nullable Series series(LoadColumn output) {
      if (output.kind() != Kind.ATTRIBUTE) {
        return FolderImage.sibling(device.snapshot(), device.rowSeries(), output.source());
      }
      int column = device.table().find(output.source());
      return column < 0 ? null : device.series(column);
    }
  }
}
