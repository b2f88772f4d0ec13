package io.infill.http.iotdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.text.ValueText;
import io.infill.http.serve.JsonField;
import io.infill.service.IotdbCode;
import io.infill.service.write.Ingest;
import io.infill.service.write.Losses;
import io.infill.service.write.OverwriteCounter;
import io.infill.service.write.Tablet;
import io.infill.service.write.WriteFailures;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.util.ArrayList;
import java.util.BitSet;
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
              Tablet made = new Tablet(body.get(keys.of("device")).text(), times(body));
              List<JsonField> names = body.get("measurements").items();
              List<JsonField> types = sized(body.get(keys.of("data_types")), names.size());
              List<JsonField> columns = sized(body.get("values"), names.size());
              for (int c = 0; c < names.size(); c++) {
                List<JsonField> cells = sized(columns.get(c), made.times().length);
                add(
                    made,
                    names.get(c),
                    types.get(c),
                    cells::get,
                    call.session(),
                    e -> failures.add(e, 1));
              }
              return made;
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
      Tablet record = new Tablet(devices.get(r).text(), new long[] {times[r]});
      List<JsonField> ownNames = names.get(r).items();
      List<JsonField> ownTypes = sized(types.get(r), ownNames.size());
      List<JsonField> ownValues = sized(values.get(r), ownNames.size());
      for (int c = 0; c < ownNames.size(); c++) {
        JsonField value = ownValues.get(c);
        try {
          if (value.isGiven()) {
            add(record, ownNames.get(c), ownTypes.get(c), row -> value, session, RestInserts::fail);
          }
        } catch (InfillException e) {
          failures.add(e, 1);
        }
      }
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
    List<Role> roles = new ArrayList<>();
    Tablet tablet =
        Failed.reading(
            () -> {
              Tablet made = new Tablet(body.get("table").text(), times(body));
              List<JsonField> names = body.get("column_names").items();
              List<JsonField> types = sized(body.get("data_types"), names.size());
              sized(body.get("column_categories"), names.size())
                  .forEach(category -> roles.add(category.choice(ROLES)));
              List<List<JsonField>> rows =
                  sized(body.get("values"), made.times().length).stream()
                      .map(row -> sized(row, names.size()))
                      .toList();
              for (int c = 0; c < names.size(); c++) {
                int column = c;
                add(
                    made,
                    names.get(c),
                    types.get(c),
                    row -> rows.get(row).get(column),
                    call.session(),
                    RestInserts::fail);
              }
              return made;
            });
    call.session().setCurrentDatabase(call.text("database"));
    tablet.writeTo(new Tables(call.onTables().session()), roles, false);
    RestCall.succeed(call.exchange(), call.session().warnings());
  }

  /** Writes what could be read of a request, and answers for that and for what could not. */
  private void write(
      RestCall call, List<Tablet> tablets, JsonField aligned, WriteFailures failures) {
    int unread = failures.count();
    ingest.write(tablets, Failed.reading(aligned::flag), failures);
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

  private static void add(
      Tablet tablet,
      JsonField name,
      JsonField typeName,
      IntFunction<JsonField> cells,
      SqlSession session,
      Consumer<InfillException> onBadCell) {
    DataType type = typeName.choice(TYPES);
    int rows = tablet.times().length;
    long[] bits = new long[type.isBytes() ? 0 : rows];
    byte[][] bytes = new byte[type.isBytes() ? rows : 0][];
    BitSet absent = new BitSet(0);
    for (int row = 0; row < rows; row++) {
      JsonField cell = cells.apply(row);
      try {
        if (!cell.isGiven()) {
          absent.set(row);
        } else if (type.isBytes()) {
          bytes[row] = bytes(cell);
        } else {
          bits[row] = bits(cell, type, session);
        }
      } catch (InfillException e) {
        onBadCell.accept(e);
        absent.set(row);
      }
    }
    if (type.isBytes()) {
      tablet.add(name.text(), type, bytes, absent);
    } else {
      tablet.add(name.text(), type, bits, absent);
    }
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
