import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.io.LocalDirectory;
import io.infill.tsfile.Output;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.zip.GZIPOutputStream;

/**
 * The program that wrote the folders below format-N: those of format 1 on the jars of commit
 * 95e5f2a. Those of format 2 are, byte for byte, what it writes on the jars of 48ac902. Once a
 * format is released they are never written again. Each facts.tsv.gz comes from the maps kept here,
 * and not from reading the folder.
 *
 * <p>java -cp 'target/launcher/lib/*' WrittenBy.java small|encodings|fleet
 */
class WrittenBy {
  record Held(DataType type, Map<String, String> properties, TreeMap<Long, String> points) {}

  final Map<String, Held> series = new TreeMap<>();
  final Map<String, Long> groups = new TreeMap<>();
  final Map<String, String> metadata = new TreeMap<>();
  final Random random = new Random(1);
  final Path home;
  Database db;
  WriteBatch batch = WriteBatch.create();
  volatile boolean flushesFail;
  volatile boolean dieInAppend;

  WrittenBy(Path home) {
    this.home = home;
  }

  public static void main(String[] args) throws IOException {
    WrittenBy history = new WrittenBy(Path.of(args[0]));
    switch (args[0]) {
      case "small" -> history.small();
      case "encodings" -> history.encodings();
      case "fleet" -> history.fleet();
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  /** Every type and every kind of change, in files and in two logs, of which the last is torn. */
  void small() throws IOException {
    open("page_points=4", "target_file_size=1024");
    create("root.plant.d.empty", DataType.DOUBLE, Map.of());
    create("root.plant.d.noted", DataType.INT32, Map.of("unit", "°C", "floor", "2"));
    for (long time = -300; time <= 50; time += 25) {
      put("root.mortal.d", "s", DataType.INT64, time, time);
    }
    for (long time = 0; time < 100; time += 10) {
      everyType("root.plant.d", time);
    }
    put("root.plant.`a.b ``c``.北`", "s", DataType.DOUBLE, 5, 0.5);
    put("root.plant.gone", "s", DataType.INT32, 1, 1);
    put("root.brief.d", "s", DataType.INT32, 1, 1);
    ttl("root.mortal", 250);
    commit();
    db.compact();
    series.get("root.mortal.d.s").points.headMap(-250L).clear();

    for (long time = 100; time < 160; time += 10) {
      everyType("root.plant.d", time);
    }
    flush();
    everyType("root.plant.d", 20);
    everyType("root.plant.d", 115);
    flush();
    put("root.plant.d", "DOUBLE", DataType.DOUBLE, 20, -20.5);
    delete("root.plant.d.", 35, 55);
    delete("root.plant.d.INT", 110, 120);
    drop("root.plant.gone.s");
    ttl("root.mortal", 100);
    note("kept", "größe");
    note("removed", "soon");
    flush();

    everyType("root.plant.d", 40);
    everyType("root.plant.d", 200);
    batch
        .columns("root.plant.d", new long[] {210, 220, 230})
        .addBits("noted", DataType.INT32, new long[] {1, 2, 3}, BitSet.valueOf(new long[] {2}))
        .add("TEXT", new String[] {null, "two", ""});
    series.get("root.plant.d.noted").points.putAll(Map.of(210L, "1", 230L, "3"));
    series.get("root.plant.d.TEXT").points.putAll(Map.of(220L, "74776f", 230L, ""));
    delete("root.plant.d.", 130, 130);
    put("root.plant.gone", "s", DataType.TEXT, 2, "reborn");
    commit();
    flushesFail = true;
    try {
      db.flush();
    } catch (RuntimeException expected) {
      // The first log stays, and a second begins.
    }
    everyType("root.plant.d", 200);
    put("root.logged.d", "s", DataType.FLOAT, 1, 0.5f);
    delete("root.plant.d.FLOAT", 0, 10);
    batch.alterSeries(db.series("root.plant.d.noted"), Map.of("unit", "K"), List.of("floor"));
    series.get("root.plant.d.noted").properties.keySet().remove("floor");
    series.get("root.plant.d.noted").properties.put("unit", "K");
    batch.dropStorageGroup("root.brief");
    series.remove("root.brief.d.s");
    groups.remove("root.brief");
    ttl("root.logged", 5000);
    batch.removeMetadata("removed");
    metadata.remove("removed");
    note("logged", "");
    commit();
    save();
    dieInAppend = true;
    db.write("root.plant.d.DOUBLE", 999, 999);
  }

  /** Every encoding, in series of several pages and chunks; closed cleanly. */
  void encodings() throws IOException {
    open("precision=ns");
    long start = 1_700_000_000_000_000_000L;
    IntToLongFunction even = i -> start + i * 1_000_000_000L;
    IntToLongFunction gappy = i -> even.applyAsLong(i + i / 300 * 5000);
    IntToLongFunction jittered = i -> even.applyAsLong(i) + random.nextInt(64) * 1_000_000L;
    IntToLongFunction ragged = i -> even.applyAsLong(i) + random.nextInt(999_999_999);
    long[] walk = {2000};
    column("flag", DataType.BOOLEAN, 1500, even, i -> random.nextBoolean());
    column("frame", DataType.INT32, 1500, gappy, i -> random.nextInt(1000) - 500);
    column("line", DataType.INT64, 1500, jittered, i -> i * 100_000L + random.nextInt(8));
    column("delta", DataType.INT64, 1500, even, i -> walk[0] += random.nextInt(9) - 4);
    column("wide", DataType.INT64, 300, ragged, i -> random.nextLong());
    column("chunks", DataType.INT32, 40_000, even, i -> i / 5000);
    column(
        "decimals", DataType.DOUBLE, 3000, gappy, i -> (walk[0] += random.nextInt(9) - 4) / 100.0);
    column("floatDecimals", DataType.FLOAT, 1500, jittered, i -> random.nextInt(2000) / 10f - 100);
    column("bits", DataType.DOUBLE, 2500, even, i -> random.nextGaussian());
    column(
        "floatBits",
        DataType.FLOAT,
        300,
        even,
        i -> Float.intBitsToFloat(random.nextInt() & 0xBFFF_FFFF));
    double[] odd = {
      Double.NaN,
      -0.0,
      74.93588199999998,
      Double.POSITIVE_INFINITY,
      -Double.MAX_VALUE,
      Double.MIN_VALUE
    };
    column(
        "patched", DataType.DOUBLE, 1500, even, i -> i % 97 == 0 ? odd[i / 97 % 6] : i % 50 / 4.0);
    column(
        "floatPatched",
        DataType.FLOAT,
        1500,
        even,
        i -> i % 97 == 0 ? (float) odd[i / 97 % 6] : i % 50 / 4f);
    column("plain", DataType.TEXT, 1500, even, i -> "the reading number " + i + " of 北 größe");
    column(
        "dictionary",
        DataType.STRING,
        1500,
        gappy,
        i -> List.of("idle", "", "running").get(random.nextInt(3)));
    column("large", DataType.TEXT, 3, even, i -> ("page " + i + " ").repeat(12_000));
    column("blob", DataType.BLOB, 100, ragged, i -> blob(random.nextInt(30)));
    column("stamp", DataType.TIMESTAMP, 200, even, i -> ragged.applyAsLong(i));
    column("day", DataType.DATE, 200, even, i -> 20240101 + i % 28);
    long[] ends = {Long.MIN_VALUE, -1, 0, Long.MAX_VALUE};
    column("ends", DataType.INT64, 4, i -> ends[i], i -> ends[3 - i]);
    flush();
    column("decimals", DataType.DOUBLE, 40, i -> even.applyAsLong(i * 700), i -> i / 8.0);
    column("plain", DataType.TEXT, 10, i -> even.applyAsLong(i * 99) + i % 2, i -> "late " + i);
    delete("root.e.d.chunks", even.applyAsLong(1000), even.applyAsLong(3100));
    delete("root.e.d.bits", even.applyAsLong(7), even.applyAsLong(7));
    commit();
    db.close();
    save();
  }

  /** Many devices in several layers of several files, with late rows, and a log left by a kill. */
  void fleet() throws IOException {
    open("precision=us", "target_file_size=16k");
    for (int tick = 0; tick < 24; tick++) {
      for (int device = tick < 8 ? 20 : 0; device < (tick < 16 ? 200 : 180); device++) {
        if (random.nextInt(10) > 0) {
          row(device, tick >= 12 && random.nextInt(25) == 0 ? random.nextInt(tick) : tick);
        }
      }
      if (tick == 13 || tick == 22) {
        delete("root.site1.", (tick - 6) * 10_000_000L, (tick - 4) * 10_000_000L);
        drop("root.site0.d" + tick * 3 + ".temp");
      }
      commit();
      if (tick == 11) {
        db.compact();
      } else if (tick % 3 == 2 && tick < 21) {
        db.flush();
      }
    }
    save();
    Runtime.getRuntime().halt(0);
  }

  void row(int device, int tick) {
    String path = "root.site" + device % 3 + ".d" + device;
    long time = tick * 10_000_000L + device * 7919 + device * tick % 64 * 1000;
    put(path, "temp", DataType.DOUBLE, time, (2000 + random.nextInt(200)) / 100.0);
    put(path, "count", DataType.INT64, time, tick * 10L + random.nextInt(10));
    if (device % 2 == 0 && random.nextInt(4) > 0) {
      put(path, "on", DataType.BOOLEAN, time, random.nextBoolean());
    }
    if (device % 5 == 0 && random.nextInt(6) == 0) {
      put(path, "event", DataType.TEXT, time, "event " + tick);
    }
  }

  void everyType(String device, long time) {
    for (DataType type : DataType.values()) {
      Object value =
          switch (type) {
            case BOOLEAN -> random.nextBoolean();
            case INT32 -> random.nextInt();
            case INT64, TIMESTAMP -> random.nextLong();
            case FLOAT -> random.nextInt(1000) / 10f;
            case DOUBLE -> random.nextInt(10_000) / 100.0;
            case TEXT, STRING -> "größe " + random.nextInt(3);
            case BLOB -> blob(3);
            case DATE -> 20240201 + random.nextInt(29);
          };
      put(device, type.name(), type, time, value);
    }
  }

  byte[] blob(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  void column(
      String name, DataType type, int rows, IntToLongFunction time, IntFunction<Object> value) {
    for (int i = 0; i < rows; i++) {
      put("root.e.d", name, type, time.applyAsLong(i), value.apply(i));
    }
  }

  void put(String device, String name, DataType type, long time, Object value) {
    String text;
    if (type.isBytes()) {
      byte[] bytes = value instanceof String s ? s.getBytes(UTF_8) : (byte[]) value;
      batch.row(device, time).addBytes(name, type, bytes);
      text = HexFormat.of().formatHex(bytes);
    } else {
      long bits =
          switch (type) {
            case BOOLEAN -> (Boolean) value ? 1 : 0;
            case FLOAT -> Float.floatToRawIntBits((Float) value);
            case DOUBLE -> Double.doubleToRawLongBits((Double) value);
            default -> ((Number) value).longValue();
          };
      batch.row(device, time).addBits(name, type, bits);
      text = Long.toString(bits);
    }
    held(device + "." + name, type).points.put(time, text);
  }

  Held held(String path, DataType type) {
    groups.putIfAbsent(path.substring(0, path.indexOf('.', 5)), 0L);
    return series.computeIfAbsent(path, p -> new Held(type, new TreeMap<>(), new TreeMap<>()));
  }

  void create(String path, DataType type, Map<String, String> properties) {
    batch.createSeries(path, type, properties);
    held(path, type).properties.putAll(properties);
  }

  void delete(String prefix, long from, long to) {
    commit();
    List<String> paths = series.keySet().stream().filter(p -> p.startsWith(prefix)).toList();
    batch.delete(paths.stream().map(db::series).toList(), from, to);
    paths.forEach(path -> series.get(path).points.subMap(from, true, to, true).clear());
  }

  void drop(String path) {
    commit();
    batch.dropSeries(db.series(path));
    series.remove(path);
  }

  void ttl(String group, long ticks) {
    batch.setTtl(group, ticks);
    groups.put(group, ticks);
  }

  void note(String key, String value) {
    batch.putMetadata(key, value);
    metadata.put(key, value);
  }

  void commit() {
    db.write(batch);
    batch = WriteBatch.create();
  }

  void flush() {
    commit();
    db.flush();
  }

  void open(String... pairs) {
    Settings settings =
        Settings.defaults()
            .with("compaction", "off")
            .withClock(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
    for (String pair : pairs) {
      settings = settings.with(pair.split("=")[0], pair.split("=")[1]);
    }
    Directory real = new LocalDirectory(home.resolve("folder"));
    InvocationHandler handler =
        (proxy, method, args) -> {
          if (method.getName().equals("create")) {
            if (flushesFail && ((String) args[0]).endsWith(".infill")) {
              throw new IOException("no flush may finish");
            }
            return mortal(real.create((String) args[0]));
          }
          return method.invoke(real, args);
        };
    db = Engine.open(proxy(Directory.class, handler), settings);
  }

  Output mortal(Output real) {
    return proxy(
        Output.class,
        (proxy, method, args) -> {
          if (dieInAppend && method.getName().equals("append")) {
            real.append((byte[]) args[0], (int) args[1], (int) args[2] - 5);
            Runtime.getRuntime().halt(0);
          }
          return method.invoke(real, args);
        });
  }

  static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  /** A point's line has the step from the time before, and the value's bits or its bytes in hex. */
  void save() throws IOException {
    try (PrintWriter out =
        new PrintWriter(
            new GZIPOutputStream(Files.newOutputStream(home.resolve("facts.tsv.gz"))),
            false,
            UTF_8)) {
      out.println("precision\t" + db.precision().symbol());
      groups.forEach((path, ttl) -> out.println("group\t" + path + "\t" + ttl));
      metadata.forEach((key, value) -> out.println("metadata\t" + key + "\t" + value));
      series.forEach(
          (path, held) -> {
            out.println("series\t" + path + "\t" + held.type);
            held.properties.forEach((key, value) -> out.println("property\t" + key + "\t" + value));
            long before = 0;
            for (Map.Entry<Long, String> point : held.points.entrySet()) {
              out.println("point\t" + (point.getKey() - before) + "\t" + point.getValue());
              before = point.getKey();
            }
          });
    }
  }
}
