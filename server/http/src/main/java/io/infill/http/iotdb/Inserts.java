package io.infill.http.iotdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.text.ValueText;
import io.infill.http.serve.Field;
import io.infill.service.IotdbCode;
import io.infill.service.write.Failures;
import io.infill.service.write.Ingest;
import io.infill.service.write.Losses;
import io.infill.service.write.Overwrites;
import io.infill.service.write.Tablet;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** The routes that take tablets and records as JSON. */
record Inserts(Ingest ingest, Losses losses) {
  private static final List<DataType> TYPES = List.of(DataType.values());
  private static final List<Role> ROLES = List.of(Role.TAG, Role.ATTRIBUTE, Role.FIELD);

  /** Returns some work whose failure is counted. */
  Consumer<Call> watched(Consumer<Call> work) {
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

  void tablet(Call call, Keys keys) {
    Field body = call.body();
    Failures failures = new Failures();
    Tablet tablet =
        Failed.reading(
            () -> {
              Tablet made = new Tablet(body.get(keys.of("device")).text(), times(body));
              List<Field> names = body.get("measurements").items();
              List<Field> types = sized(body.get(keys.of("data_types")), names.size());
              List<Field> columns = sized(body.get("values"), names.size());
              for (int c = 0; c < names.size(); c++) {
                List<Field> cells = sized(columns.get(c), made.times().length);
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

  void records(Call call) {
    Failures failures = new Failures();
    List<Tablet> records = Failed.reading(() -> records(call.body(), call.session(), failures));
    write(call, records, call.body().get("is_aligned"), failures);
  }

  private static List<Tablet> records(Field body, SqlSession session, Failures failures) {
    long[] times = times(body);
    List<Field> devices = sized(body.get("devices"), times.length);
    List<Field> names = sized(body.get("measurements_list"), times.length);
    List<Field> types = sized(body.get("data_types_list"), times.length);
    List<Field> values = sized(body.get("values_list"), times.length);
    List<Tablet> records = new ArrayList<>();
    for (int r = 0; r < times.length; r++) {
      Tablet record = new Tablet(devices.get(r).text(), new long[] {times[r]});
      List<Field> ownNames = names.get(r).items();
      List<Field> ownTypes = sized(types.get(r), ownNames.size());
      List<Field> ownValues = sized(values.get(r), ownNames.size());
      for (int c = 0; c < ownNames.size(); c++) {
        Field value = ownValues.get(c);
        try {
          if (value.isGiven()) {
            add(record, ownNames.get(c), ownTypes.get(c), row -> value, session, Inserts::fail);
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

  void tableTablet(Call call) {
    Field body = call.body();
    List<Role> roles = new ArrayList<>();
    Tablet tablet =
        Failed.reading(
            () -> {
              Tablet made = new Tablet(body.get("table").text(), times(body));
              List<Field> names = body.get("column_names").items();
              List<Field> types = sized(body.get("data_types"), names.size());
              sized(body.get("column_categories"), names.size())
                  .forEach(category -> roles.add(category.choice(ROLES)));
              List<List<Field>> rows =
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
                    Inserts::fail);
              }
              return made;
            });
    call.session().setCurrentDatabase(call.text("database"));
    tablet.writeTo(new Tables(call.onTables().session()), roles, false);
    Call.succeed(call.exchange(), call.session().warnings());
  }

  /** Writes what could be read of a request, and answers for that and for what could not. */
  private void write(Call call, List<Tablet> tablets, Field aligned, Failures failures) {
    int unread = failures.count();
    ingest.write(tablets, Failed.reading(aligned::flag), failures);
    losses.record(call.exchange().account().name(), failures);
    if (failures.count() == 0) {
      Call.succeed(call.exchange(), Overwrites.warnings(failures.overwritten()));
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

  private static long[] times(Field body) {
    return body.get("timestamps").items().stream().mapToLong(Field::number).toArray();
  }

  private static List<Field> sized(Field array, int size) {
    List<Field> items = array.items();
    if (items.size() != size) {
      throw array.invalid("must have " + size + " items, but has " + items.size());
    }
    return items;
  }

  private static void add(
      Tablet tablet,
      Field name,
      Field typeName,
      IntFunction<Field> cells,
      SqlSession session,
      Consumer<InfillException> onBadCell) {
    DataType type = typeName.choice(TYPES);
    int rows = tablet.times().length;
    long[] bits = new long[type.isBytes() ? 0 : rows];
    byte[][] bytes = new byte[type.isBytes() ? rows : 0][];
    BitSet absent = new BitSet(0);
    for (int row = 0; row < rows; row++) {
      Field cell = cells.apply(row);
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

  private static byte[] bytes(Field cell) {
    if (!cell.node().isValueNode() || !UTF_8.newEncoder().canEncode(cell.node().asText())) {
      throw cell.expected("a string of valid Unicode");
    }
    return cell.node().asText().getBytes(UTF_8);
  }

  /** Takes any spelling of a value that the type holds, but never cuts off a fraction. */
  private static long bits(Field cell, DataType type, SqlSession session) {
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
