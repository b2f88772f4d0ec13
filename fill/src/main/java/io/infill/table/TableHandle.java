package io.infill.table;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.value.Coercion;
import io.infill.fill.Rows;
import io.infill.fill.plan.Inquiries;
import io.infill.fill.plan.Plan;
import io.infill.fill.rule.Lowering;
import io.infill.fill.run.Context;
import io.infill.fill.run.Runner;
import io.infill.fill.silence.Inquiry;
import io.infill.fill.table.Author;
import io.infill.fill.table.ColumnRules;
import io.infill.fill.table.DeclaredStep;
import io.infill.fill.table.Edit;
import io.infill.fill.table.PendingRows;
import io.infill.fill.table.StoredDevices;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCaches;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.TableDevice;
import io.infill.fill.table.TableName;
import io.infill.fill.table.Values;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One table of a database: the same table that SQL knows by this name. Safe for many threads. It
 * needs no closing, and the table need not exist yet. Every failure is an {@link InfillException}.
 *
 * <pre>{@code
 * TableHandle meters = TableHandle.of(db, "meters");
 * TableBatch batch = meters.newBatch();
 * batch.row(1_000).tag("meter", "m1").field("kw", 20.0);
 * batch.row(3_000).tag("meter", "m1").field("kw", 22.0);
 * meters.write(batch);
 *
 * Series kw = meters.series("kw", Map.of("meter", "m1"));
 * new FillQueryExecutor(db).fill(kw, 2_000, Fill.linear()).getDouble(); // 21.0
 * }</pre>
 */
public final class TableHandle {
  private final Database database;
  private final TableName name;

  // The size of the latest batch, which the next is given room for. Any thread may set it.
  private int lastEntries;
  private int lastValues;

  private TableHandle(Database database, TableName name) {
    this.database = database;
    this.name = name;
  }

  /** Names a table of SQL's default database. Names take no quotes, and ignore letter case. */
  public static TableHandle of(Database database, String table) {
    return of(database, TableName.DEFAULT_DATABASE, table);
  }

  /** Names the table that SQL calls {@code sqlDatabase.table}. */
  public static TableHandle of(Database database, String sqlDatabase, String table) {
    return new TableHandle(database, new TableName(sqlDatabase, table));
  }

  /** Returns an empty batch, whose instants become this database's ticks. */
  public TableBatch newBatch() {
    return new TableBatch(new PendingRows(lastEntries, lastValues), database.precision());
  }

  /**
   * Writes all of a batch or none, as durably as {@link Database#write} does. It creates the table
   * and any missing column, with the type of its first value. Values must fit as in an INSERT with
   * a query, and DEFAULT, NOT NULL and the time to live apply.
   *
   * @return warnings, such as that rows of this batch overwrote each other; mostly none
   */
  public List<String> write(TableBatch batch) {
    if (batch.precision != database.precision()) {
      throw invalid(
          "The batch counts time in %s, but the database in %s"
              .formatted(batch.precision.symbol(), database.precision().symbol()));
    }
    lastEntries = batch.rows.entries();
    lastValues = batch.rows.values();
    Program program = new Program(database, new ArrayList<>(0));
    if (batch.rows.entries() > 0) {
      Edit.apply(program, edit -> batch.rows.writeTo(edit, name));
    }
    return List.copyOf(program.warnings);
  }

  /**
   * Returns the series of one field of one device, for {@link io.infill.fill.FillQueryExecutor} and
   * {@link io.infill.fill.Query}. A query titles it with the field's name. It is valid until the
   * device loses its last row, and is then refused as NO_SUCH_SERIES; ask for it again.
   *
   * @param tags the device's tags, as a row gives them; one that is left out is null or its DEFAULT
   */
  public Series series(String field, Map<String, ?> tags) {
    return findSeries(field, tags)
        .orElseThrow(
            () ->
                new InfillException(
                    InfillException.Kind.NO_SUCH_SERIES,
                    "Table %s has no value of %s with just the tags %s"
                        .formatted(name, field, tags)));
  }

  /**
   * Does the same, but gives nothing if no such device has had a value of the field. The table and
   * the columns must exist.
   */
  public Optional<Series> findSeries(String field, Map<String, ?> tags) {
    try (Snapshot snapshot = database.snapshot()) {
      Table table = TableCaches.of(database).table(snapshot, name);
      int column = table.indexOf(field);
      table.requireRole(column, Role.FIELD);
      return TableDevice.find(snapshot, table, valuesOf(table, tags))
          .map(device -> device.series(column));
    }
  }

  /**
   * Declares how often each device reports, as SQL's property STEP does.
   *
   * @param step a duration such as {@code 1m}; {@code none} for rows that are sent on change; or
   *     empty to have each series' step learned
   */
  public void declareStep(String step) {
    String kept = step.isEmpty() ? step : DeclaredStep.checked(step, database.precision());
    Edit.apply(
        new Program(database, List.of()), edit -> edit.redefine(edit.table(name).withStep(kept)));
  }

  /**
   * Lists the closed gaps between each device's rows: its tags, start_time and end_time. For one
   * field, give its {@link #series} to {@link io.infill.fill.Query#gaps}. Close the rows.
   */
  public Rows gaps() {
    return ask(new Inquiry.Gaps(OptionalLong.empty()));
  }

  /**
   * Lists the devices that at a time had sent no row for more than three steps: their tags, and
   * last_time. Close the rows.
   */
  public Rows silent(long at) {
    return ask(new Inquiry.Silent(OptionalLong.of(at), OptionalLong.empty()));
  }

  private Rows ask(Inquiry inquiry) {
    Context context = new Context(Runner.unlimited(database), ZoneOffset.UTC, null);
    return context.result(
        () -> {
          Table table = StoredDevices.of(context, name).table();
          Plan rows = new Plan.ScanTable(table);
          return Lowering.start(context, Inquiries.onTable(table, rows, table.time(), inquiry));
        });
  }

  /**
   * Returns the series of all the fields that one device has had, and last a BOOLEAN one that has a
   * point for each of its rows. Marking them all as off is SQL's MARK OFF of that device. There are
   * none if there is no such device.
   */
  public List<Series> allSeries(Map<String, ?> tags) {
    try (Snapshot snapshot = database.snapshot()) {
      Table table = TableCaches.of(database).table(snapshot, name);
      List<Series> all = new ArrayList<>();
      TableDevice.find(snapshot, table, valuesOf(table, tags))
          .ifPresent(
              device -> {
                for (int column = 0; column < table.width(); column++) {
                  Series own =
                      table.column(column).role() == Role.FIELD ? device.series(column) : null;
                  if (own != null) {
                    all.add(own);
                  }
                }
                all.add(device.rowSeries());
              });
      return List.copyOf(all);
    }
  }

  private List<@Nullable Object> valuesOf(Table table, Map<String, ?> tags) {
    List<String> names = List.copyOf(tags.keySet());
    int[] columns = table.indexesOf(names);
    @Nullable Object[] given = new Object[table.width()];
    for (int i = 0; i < columns.length; i++) {
      table.requireRole(columns[i], Role.TAG);
      given[columns[i]] = tags.get(names.get(i));
    }
    List<@Nullable Object> values = new ArrayList<>();
    for (int tag : table.tags()) {
      ColumnRules rules = new ColumnRules(table.column(tag), database, ZoneOffset.UTC);
      Object value = given[tag];
      values.add(value == null ? Values.read(rules.omitted(1), 0) : fitted(rules, value));
    }
    return values;
  }

  private Object fitted(ColumnRules rules, Object value) {
    String column = rules.column().name();
    DataType type = JavaValues.typeOf(column, value);
    if (type.isBytes()) {
      byte[] bytes = JavaValues.bytes(column, value);
      rules.check(type, bytes);
      return bytes;
    }
    long bits = rules.fit(Coercion.TABLE, type, JavaValues.bits(value, database.precision()));
    return Values.ofBits(rules.column().type(), bits);
  }

  /** Returns the table's name as SQL's messages give it. */
  @Override
  public String toString() {
    return name.toString();
  }

  private record Program(Database database, List<String> warnings) implements Author {
    @Override
    public ZoneId zone() {
      return ZoneOffset.UTC;
    }

    @Override
    public void checkTime(long time) {}

    @Override
    public void warn(String warning) {
      warnings.add(warning);
    }
  }
}
