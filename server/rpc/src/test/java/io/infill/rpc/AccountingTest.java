package io.infill.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.fill.Cells;
import io.infill.fill.Rows;
import io.infill.rpc.idl.RecordsRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TabletsRequest;
import io.infill.rpc.idl.TextRecordsRequest;
import io.infill.sql.SqlExecutor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each point that is sent is stored, or is reported as refused or as overwritten by its own
 * request. Requests have times of their own, so none overwrites another.
 */
class AccountingTest {
  private static final long HOUR = 3_600_000;
  private static final int DOUBLE = 4;

  private final Random random = new Random(Long.getLong("infill.seed", 1));
  private long base;
  private long sent;

  private boolean rarely() {
    return random.nextInt(40) == 0;
  }

  private String device() {
    return rarely()
        ? "nowhere"
        : List.of("root.g.d0", "root.g.d1", "ROOT.g.`d1`").get(random.nextInt(3));
  }

  /** The series "truth" takes no number. */
  private List<String> names() {
    return List.of(rarely() ? "truth" : "a", List.of("b", "`b`", "c", "a").get(random.nextInt(4)));
  }

  private long time() {
    return rarely() ? 5 : base + random.nextInt(20);
  }

  private Status records(Wire wire, boolean asText) throws IOException {
    List<String> devices = new ArrayList<>();
    List<List<String>> names = new ArrayList<>();
    List<Long> times = new ArrayList<>();
    List<ByteBuffer> packed = new ArrayList<>();
    List<List<String>> texts = new ArrayList<>();
    for (int left = random.nextInt(8); left >= 0; left--) {
      devices.add(device());
      names.add(names());
      times.add(time());
      boolean hasNull = random.nextInt(5) == 0;
      sent += hasNull ? 1 : 2;
      texts.add(List.of("2.5", hasNull ? "null" : "3.5"));
      ByteBuffer values = ByteBuffer.allocate(18).put((byte) DOUBLE).putDouble(2.5);
      packed.add(
          (hasNull ? values.put((byte) 0xfe) : values.put((byte) DOUBLE).putDouble(3.5)).flip());
    }
    return asText
        ? wire.call(
            "insertStringRecords",
            new TextRecordsRequest(wire.session, devices, names, texts, times))
        : wire.call(
            "insertRecords", new RecordsRequest(wire.session, devices, names, packed, times));
  }

  private Status tablets(Wire wire) throws IOException {
    TabletsRequest request = new TabletsRequest().setSessionId(wire.session);
    for (int left = random.nextInt(3); left >= 0; left--) {
      int rows = 1 + random.nextInt(7);
      request.addToDevices(device());
      request.addToMeasurements(names());
      request.addToTypes(List.of(DOUBLE, DOUBLE));
      request.addToRows(rows);
      request.addToTimes(times(rows));
      request.addToValues(withNulls(ByteBuffer.allocate(16 * rows + 4), 2, rows));
    }
    return wire.call("insertTablets", request);
  }

  private ByteBuffer times(int rows) {
    ByteBuffer times = ByteBuffer.allocate(Long.BYTES * rows);
    while (times.hasRemaining()) {
      times.putLong(time());
    }
    return times.flip();
  }

  /** Ends the values of a tablet of under eight rows with some columns' random nulls. */
  private ByteBuffer withNulls(ByteBuffer values, int columns, int rows) {
    values.position(values.capacity() - 2 * columns);
    for (int column = 0; column < columns; column++) {
      int nulls = random.nextInt(1 << rows) & random.nextInt();
      values.put((byte) 1).put((byte) nulls);
      sent += rows - Integer.bitCount(nulls);
    }
    return values.flip();
  }

  private static long number(String pattern, Status status) {
    Matcher found = Pattern.compile(pattern).matcher(String.valueOf(status.message));
    return found.find() ? Long.parseLong(found.group(1)) : 0;
  }

  @ParameterizedTest
  @CsvSource({
    "records,infill",
    "records,iotdb",
    "texts,infill",
    "texts,iotdb",
    "tablets,infill",
    "tablets,iotdb"
  })
  void onPaths(String call, String compatibility, @TempDir Path folder) throws IOException {
    try (TestServer server = TestServer.start(folder, "compatibility", compatibility);
        Wire wire = Wire.root(server)) {
      wire.execute("create timeseries root.g.d0.truth with datatype=BOOLEAN");
      wire.execute("set ttl to root.g " + 24 * HOUR);
      base = server.database().now() - HOUR;
      long refused = 0;
      long overwritten = 0;
      for (int request = 0; request < 200; request++, base += 100) {
        long before = sent;
        Status status =
            call.equals("tablets") ? tablets(wire) : records(wire, call.equals("texts"));
        boolean isWhole = status.code != 200 && compatibility.equals("infill");
        refused += isWhole ? sent - before : number("points refused: (\\d+)", status);
        overwritten += number("(?:overwritten|same request): (\\d+)", status);
      }
      long stored = sum(server, "select count(*) from root.g.*");
      assertThat(List.of(stored, refused, overwritten)).allMatch(count -> count > 0);
      assertThat(stored + refused + overwritten).isEqualTo(sent);
    }
  }

  @Test
  void onTables(@TempDir Path folder) throws IOException {
    try (TestServer server = TestServer.start(folder);
        Wire wire = Wire.root(server)) {
      wire.execute("create table t (k int32 tag, v double field) with (ttl=1d)");
      base = server.database().now() - HOUR;
      long refused = 0;
      long overwritten = 0;
      for (int request = 0; request < 200; request++, base += 100) {
        long before = sent;
        int rows = 1 + random.nextInt(7);
        ByteBuffer values = ByteBuffer.allocate(20 * rows + 5);
        for (int row = 0; row < rows; row++) {
          values.putInt(random.nextInt(2));
        }
        TabletRequest tablet =
            new TabletRequest(
                wire.session,
                "t",
                List.of("k", "v", "w"),
                withNulls(values, 2, rows),
                times(rows),
                List.of(1, DOUBLE, DOUBLE),
                rows);
        tablet.setToTable(true).setCategories(List.of((byte) 0, (byte) 1, (byte) 1));
        Status status = wire.call("insertTablet", tablet);
        refused += status.code == 200 ? 0 : sent - before;
        overwritten += number("overwrote (\\d+) value", status);
      }
      long stored = sum(server, "select count(v), count(w) from t");
      assertThat(List.of(stored, refused, overwritten)).allMatch(count -> count > 0);
      assertThat(stored + refused + overwritten).isEqualTo(sent);
    }
  }

  private static long sum(TestServer server, String counts) {
    try (Rows rows = new SqlExecutor(server.database()).newSession().query(counts)) {
      long sum = 0;
      for (Cells count : rows.next().columns()) {
        sum += count.getLong(0);
      }
      return sum;
    }
  }
}
