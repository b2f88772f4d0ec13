package io.infill.rpc.clients;

import static io.infill.rpc.clients.Client.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.rpc.TestServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Random tablets, as the stock clients encode them, must come back value for value. */
@EnabledIfSystemProperty(named = Client.FOLDER, matches = ".+")
class TabletTest {
  private static final List<String> TYPES =
      List.of("BOOLEAN", "INT32", "INT64", "FLOAT", "DOUBLE", "TEXT");
  private static final int[] SIZES = {1, 8, 9, 10, 16, 64, 128, 129, 130, 258, 259, 700};

  @TempDir Path folder;
  private final Random random = new Random(5);
  private int devices;

  @ParameterizedTest
  @EnumSource(names = {"V0_13_4", "V1_3_3", "V2_0_7"})
  void everyFormRoundTrips(Client client) {
    try (TestServer server = TestServer.start(folder);
        Handle session = client.session(server.port())) {
      for (String form : List.of("Tablet", "AlignedTablet", "Tablets", "AlignedTablets")) {
        roundTrip(client, session, "insert" + form);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"UNCOMPRESSED, PLAIN", "UNCOMPRESSED, GORILLA", "LZ4, PLAIN"})
  void otherCodecsRoundTrip(String compressor, String encoding) {
    Client client = Client.V2_0_7;
    try (TestServer server = TestServer.start(folder)) {
      Handle builder = client.create("org.apache.iotdb.session.Session$Builder");
      builder.call("host", Client.HOST).call("port", server.port());
      builder.set("compressionType", client.compressor(compressor));
      Handle encoders = new Handle(builder.field("columnEncodersMap"));
      for (String type : List.of("INT32", "INT64", "FLOAT", "DOUBLE")) {
        encoders.call("put", client.dataType(type), client.encoding(encoding));
      }
      try (Handle session = builder.call("build")) {
        session.call("open");
        roundTrip(client, session, "insertTablet");
      }
    }
  }

  private void roundTrip(Client client, Handle session, String call) {
    for (int size : SIZES) {
      String device = "root.sg.d" + devices++;
      List<Object[]> rows = rows(size);
      Handle tablet = client.tablet(device, TYPES, rows);
      session.call(
          call, call.endsWith("s") ? new HashMap<>(Map.of(device, tablet.target())) : tablet);
      String select = "select s_" + String.join(", s_", TYPES) + " from " + device;
      assertThat(query(session, select))
          .as("%s of %d rows", call, size)
          .isEqualTo(rows.stream().map(TabletTest::text).toList());
    }
  }

  private static String text(Object[] row) {
    return Arrays.stream(row).map(String::valueOf).collect(Collectors.joining(" "));
  }

  /** Mixes runs, small steps, extremes and nulls, which take different paths in each encoder. */
  private List<Object[]> rows(int size) {
    List<Object[]> rows = new ArrayList<>();
    boolean hasNulls = random.nextBoolean();
    long time = random.nextInt();
    Object[] values = values();
    for (int r = 0; r < size; r++) {
      time += size % 2 == 0 ? 1000 : 1 + random.nextInt(1 << random.nextInt(30));
      values = random.nextInt(r % 200 < 100 ? 1 : 20) == 0 ? values() : values;
      Object[] row = values.clone();
      row[0] = time;
      if (hasNulls && r > 0) {
        row[1 + random.nextInt(TYPES.size())] = null;
      }
      rows.add(row);
    }
    return rows;
  }

  private Object[] values() {
    long bits = random.nextLong() >> random.nextInt(64);
    return switch (random.nextInt(10)) {
      case 0 ->
          new Object[] {0, true, Integer.MIN_VALUE, Long.MIN_VALUE, Float.NaN, Double.NaN, ""};
      case 1 -> new Object[] {0, false, Integer.MAX_VALUE, Long.MAX_VALUE, -0f, -0.0, "ü"};
      default ->
          new Object[] {0, bits % 2 == 0, (int) bits, bits, bits / 7f, bits / 100.0, "t" + bits};
    };
  }
}
