import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.Settings;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.io.LocalDirectory;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/**
 * The program that wrote the folders beside it, on the jars of commit 48ac902. They are never
 * written again. As in WrittenBy, the facts come from its own maps.
 *
 * <p>Compile it with ../WrittenBy.java, and run it here with the name of a folder. The lock files were
 * deleted afterwards.
 */
class MoreHistories extends WrittenBy {
  MoreHistories(Path home) {
    super(home);
  }

  public static void main(String[] args) throws IOException {
    MoreHistories history = new MoreHistories(Path.of(args[0]));
    switch (args[0]) {
      case "wide-fleet" -> history.wideFleet();
      case "shapes" -> history.shapes();
      case "half-converted" -> history.halfConverted();
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  /** Devices of two bundles, on a shared clock, a jittered one or their own; closed cleanly. */
  void wideFleet() throws IOException {
    open("target_file_size=16k");
    for (int tick = 0; tick < 60; tick++) {
      for (int device = 0; device < 24; device++) {
        if (random.nextInt(12) == 0 || (device == 5 && tick > 10)) {
          continue;
        }
        int at = tick > 40 && random.nextInt(20) == 0 ? random.nextInt(tick) : tick;
        long jitter = device < 10 ? 0 : device < 20 ? at * device % 40 : device * 397;
        long time = 1_700_000_000_000L + at * 10_000L + jitter;
        String path = "root.fleet.d" + device;
        for (int sensor = 0; sensor < 18; sensor++) {
          if (sensor % 3 == 0) {
            put(path, "s" + sensor, DataType.DOUBLE, time, 20 + (tick + random.nextInt(2)) / 10.0);
          } else if (sensor % 3 == 1) {
            put(path, "s" + sensor, DataType.INT64, time, (long) tick * sensor);
          } else if (sensor != 17 || tick % 7 == 0) {
            put(path, "s" + sensor, DataType.FLOAT, time, (float) (device + tick / 20));
          }
        }
        put(path, "state", DataType.STRING, time, tick / 9 % 2 == 0 ? "run" : "idle");
      }
      if (tick % 10 == 9) {
        flush();
      }
      if (tick == 39) {
        db.compact();
      }
    }
    delete("root.fleet.d2", 1_700_000_100_000L, 1_700_000_250_000L);
    commit();
    db.close();
    save();
  }

  /** Devices that gain, lose and retype sensors, across flushes, restarts and a kill. */
  void shapes() throws IOException {
    open("page_points=8");
    for (int round = 0; round < 12; round++) {
      for (int device = 0; device < 10 + round; device++) {
        String path = "root.shapes.d" + device;
        for (long time = round * 100; time < round * 100 + 30; time += 10) {
          put(path, "base", DataType.DOUBLE, time, random.nextInt(100) / 4.0);
          if (round >= 3 + device % 3) {
            put(path, "gained", DataType.INT32, time, random.nextInt(100));
          }
          if (round < 4) {
            put(path, "retyped", DataType.INT64, time, time);
          } else if (round > 5 && device % 2 == 0) {
            put(path, "retyped", DataType.TEXT, time, "now a text " + round);
          }
          if (device == 1) {
            for (int sensor = 0; sensor < 2 * round; sensor++) {
              put(path, "n" + sensor, DataType.INT32, time, sensor);
              put(path, "t" + sensor, DataType.STRING, time, "text " + sensor);
            }
          } else if (device == 2) {
            put(path, "blob" + round / 4, DataType.BLOB, time, blob(5));
          } else if (device == 3) {
            put(path + ".below", "own" + round, DataType.BOOLEAN, time, time % 20 == 0);
          }
        }
      }
      if (round == 4) {
        for (String path : List.copyOf(series.keySet())) {
          if (path.endsWith(".retyped") || path.matches(".*\\.d1\\.[nt][13]|.*\\.d7\\..*")) {
            drop(path);
          }
        }
      } else if (round > 7) {
        put("root.shapes.d0", "late" + round, DataType.FLOAT, 5, 0.5f);
        put("root.shapes.d4", "base", DataType.DOUBLE, 10L * round, -1.0 * round);
      }
      commit();
      if (round == 3 || round == 8) {
        db.close();
        open("page_points=8");
      } else if (round == 6) {
        db.compact();
      } else if (round < 11) {
        db.flush();
      }
    }
    save();
    Runtime.getRuntime().halt(0);
  }

  /** The fleet of format 1 takes writes, and is killed as compaction begins its second file. */
  void halfConverted() throws IOException {
    adopt(Path.of("../format-1/fleet"));
    open("target_file_size=16k");
    for (int device = 150; device < 210; device++) {
      row(device, 24);
      row(device, 25);
    }
    flush();
    row(31, 26);
    delete("root.site2.d2", 0, 30_000_000);
    commit();
    db.close();
    save();

    Directory real = new LocalDirectory(home.resolve("folder"));
    int[] begun = {0};
    InvocationHandler handler =
        (proxy, method, args) -> {
          try {
            Object result = method.invoke(real, args);
            boolean begins = method.getName().equals("create") && ((String) args[0]).endsWith(".infill");
            if (begins && ++begun[0] == 2) {
              Runtime.getRuntime().halt(0);
            }
            return result;
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    Engine.open(proxy(Directory.class, handler), Settings.defaults().with("target_file_size", "16k"));
    LockSupport.parkNanos(60_000_000_000L);
    throw new IllegalStateException("Compaction did not get that far");
  }

  /** Copies another fixture, and takes over its facts. */
  void adopt(Path other) throws IOException {
    Path folder = Files.createDirectories(home.resolve("folder"));
    try (Stream<Path> files = Files.list(other.resolve("folder"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    try (InputStream in = new GZIPInputStream(Files.newInputStream(other.resolve("facts.tsv.gz")))) {
      Held held = null;
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        String[] words = line.split("\t", -1);
        if (words[0].equals("series")) {
          held = held(words[1], DataType.valueOf(words[2]));
        } else if (words[0].equals("point")) {
          long before = held.points().isEmpty() ? 0 : held.points().lastKey();
          held.points().put(before + Long.parseLong(words[1]), words[2]);
        }
      }
    }
  }
}
