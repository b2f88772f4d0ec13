package io.infill.http.iotdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Cells;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.Tablet;
import io.infill.fill.text.ValueText;
import io.infill.http.serve.JsonField;
import io.infill.service.IotdbCode;
import io.infill.service.write.Ingest;
import io.infill.service.write.Losses;
import io.infill.service.write.OverwriteCounter;
import io.infill.service.write.TabletPoints;
import io.infill.service.write.WriteFailures;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** The routes that take tablets and records as JSON. */
record RestInserts(Ingest ingest, Losses losses) {
  private static final List<DataType> TYPES = List.of(DataType.values());
  private static final List<Role> ROLES = List.of(Role.TAG, Role.ATTRIBUTE, Role.FIELD);

  /** Returns some work whose failure is counted. */
  Consumer<RestCall> watched(Consumer<RestCall> work) {
    return call -> {
      try {
        call.exchange().account().requireWriter();
        work.accept(call);
      } catch (Failed | InfillException e) {
        losses.refusedWhole(call.exchange().account().name(), e);
        throw e;
      }
    };
  }

  void tablet(RestCall call, Keys keys) {
    JsonField body = call.body();
    WriteFailures failures = new WriteFailures();
    Tablet tablet =
        Failed.reading(
            () -> {
              Tablet.Builder made = begin(body.get(keys.of("device")), body);
              List<JsonField> names = body.get("measurements").items();
              List<JsonField> types = sized(body.get(keys.of("data_types")), names.size());
              List<JsonField> columns = sized(body.get("values"), names.size());
              for (int c = 0; c < names.size(); c++) {
                List<JsonField> cells = sized(columns.get(c), made.size());
                made.addField(
                    names.get(c).text(),
                    cells(
                        types.get(c),
                        made.size(),
                        cells::get,
                        call.session(),
                        e -> failures.add(e, 1)));
              }
              return made.build();
            });
    write(call, List.of(tablet), body.get(keys.of("is_aligned")), failures);
  }

  void records(RestCall call) {
    WriteFailures failures = new WriteFailures();
    List<Tablet> records = Failed.reading(() -> records(call.body(), call.session(), failures));
    write(call, records, call.body().get("is_aligned"), failures);
  }

  private static List<Tablet> records(JsonField body, SqlSession session, WriteFailures failures) {
    long[] times = times(body);
    List<JsonField> devices = sized(body.get("devices"), times.length);
    List<JsonField> names = sized(body.get("measurements_list"), times.length);
    List<JsonField> types = sized(body.get("data_types_list"), times.length);
    List<JsonField> values = sized(body.get("values_list"), times.length);
    List<Tablet> records = new ArrayList<>();
    for (int r = 0; r < times.length; r++) {
      Tablet.Builder made = new Tablet.Builder(devices.get(r).text(), new long[] {times[r]}, 1);
      List<JsonField> ownNames = names.get(r).items();
      List<JsonField> ownTypes = sized(types.get(r), ownNames.size());
      List<JsonField> ownValues = sized(values.get(r), ownNames.size());
      for (int c = 0; c < ownNames.size(); c++) {
        JsonField value = ownValues.get(c);
        try {
          if (value.isGiven()) {
            made.addField(
                ownNames.get(c).text(),
                cells(ownTypes.get(c), 1, row -> value, session, RestInserts::fail));
          }
        } catch (InfillException e) {
          failures.add(e, 1);
        }
      }
      Tablet record = made.build();
      if (!record.columns().isEmpty()) {
        records.add(record);
      }
    }
    if (records.isEmpty() && failures.count() == 0) {
      throw body.get("values_list").invalid("holds no value that is not null");
    }
    return records;
  }

  void tableTablet(RestCall call) {
    JsonField body = call.body();
    Tablet tablet =
        Failed.reading(
            () -> {
              Tablet.Builder made = begin(body.get("table"), body);
              List<JsonField> names = body.get("column_names").items();
              List<JsonField> types = sized(body.get("data_types"), names.size());
              List<JsonField> roles = sized(body.get("column_categories"), names.size());
              List<List<JsonField>> rows =
                  sized(body.get("values"), made.size()).stream()
                      .map(row -> sized(row, names.size()))
                      .toList();
              for (int c = 0; c < names.size(); c++) {
                int column = c;
                made.add(
                    names.get(c).text(),
                    roles.get(c).choice(ROLES),
                    cells(
                        types.get(c),
                        made.size(),
                        row -> rows.get(row).get(column),
                        call.session(),
                        RestInserts::fail));
              }
              return made.build();
            });
    call.session().setCurrentDatabase(call.text("database"));
    Tables tables = new Tables(call.onTables().session());
    if (tablet.size() > 0) {
      tables.writeNamed(tablet);
    }
    RestCall.succeed(call.exchange(), call.session().warnings());
  }

  /** Writes what could be read of a request, and answers for that and for what could not. */
  private void write(
      RestCall call, List<Tablet> tablets, JsonField aligned, WriteFailures failures) {
    int unread = failures.count();
    ingest.write(
        tablets.stream().map(TabletPoints::new).toList(), Failed.reading(aligned::flag), failures);
    losses.record(call.exchange().account().name(), failures);
    if (failures.count() == 0) {
      RestCall.succeed(call.exchange(), OverwriteCounter.warnings(failures.overwritten()));
      return;
    }
    IotdbCode code =
        failures.count() > 1
            ? IotdbCode.SEVERAL
            : unread > 0 ? IotdbCode.INTERNAL : IotdbCode.of(failures.first().get(0));
    String reasons =
        failures.first().stream()
            .map(InfillException::getMessage)
            .collect(Collectors.joining("; "));
    RestProtocol.status(call.exchange().json(), code.code(), reasons + failures.tally());
  }

  private static void fail(InfillException failure) {
    throw failure;
  }

  private static Tablet.Builder begin(JsonField name, JsonField body) {
    long[] times = times(body);
    return new Tablet.Builder(name.text(), times, times.length);
  }

  private static long[] times(JsonField body) {
    return body.get("timestamps").items().stream().mapToLong(JsonField::number).toArray();
  }

  private static List<JsonField> sized(JsonField array, int size) {
    List<JsonField> items = array.items();
    if (items.size() != size) {
      throw array.invalid("must have " + size + " items, but has " + items.size());
    }
    return items;
  }

  /** Reads a column, in which a bad cell stays null. */
  private static Cells cells(
      JsonField typeName,
      int rows,
      IntFunction<JsonField> given,
      SqlSession session,
      Consumer<InfillException> onBadCell) {
    DataType type = typeName.choice(TYPES);
    Cells cells = new Cells(type, rows);
    for (int row = 0; row < rows; row++) {
      JsonField cell = given.apply(row);
      try {
        if (cell.isGiven() && type.isBytes()) {
          cells.setBytes(row, bytes(cell), false);
        } else if (cell.isGiven()) {
          cells.setBits(row, bits(cell, type, session), false);
        }
      } catch (InfillException e) {
        onBadCell.accept(e);
      }
    }
    return cells;
  }

  private static byte[] bytes(JsonField cell) {
    if (!cell.node().isValueNode() || !UTF_8.newEncoder().canEncode(cell.node().asText())) {
      throw cell.expected("a string of valid Unicode");
    }
    return cell.node().asText().getBytes(UTF_8);
  }

  /** Takes any spelling of a value that the type holds, but never cuts off a fraction. */
  private static long bits(JsonField cell, DataType type, SqlSession session) {
    JsonNode node = cell.node();
    if (!node.isValueNode() || (node.isNumber() && !Double.isFinite(node.doubleValue()))) {
      throw cell.expected("a value of the type " + type);
    }
    boolean isWhole = node.canConvertToExactIntegral() && node.canConvertToLong();
    boolean isReal = type == DataType.FLOAT || type == DataType.DOUBLE;
    String text = isWhole && !isReal ? Long.toString(node.longValue()) : node.asText();
    if (isWhole && type == DataType.BOOLEAN && (text.equals("0") || text.equals("1"))) {
      return node.longValue();
    }
    String spelled =
        isWhole && type == DataType.DATE
            ? text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3")
            : text;
    return cell.explain(
        () -> ValueText.parseBits(type, spelled, session.database().precision(), session.zone()));
  }
}
