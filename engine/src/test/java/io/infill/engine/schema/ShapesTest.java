package io.infill.engine.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.StorageGroup;
import io.infill.engine.Stored;
import io.infill.engine.WriteBatch;
import io.infill.engine.read.Published;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Devices that gain sensors after they were made. */
class ShapesTest {
  private static final int DEVICES = 600;

  @TempDir Path folder;

  private static int shapes(Database database) {
    Catalog catalog = ((Published.Owner) database).published().state().catalog();
    Set<DeviceShape> shapes = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int device = 0; device < DEVICES; device++) {
      shapes.add(Objects.requireNonNull(catalog.device("root.fleet.d" + device)).shape());
    }
    return shapes.size();
  }

  private static void write(Database database, long time, int numbers, boolean text) {
    List<String> names = IntStream.range(0, numbers).mapToObj(i -> "sensor" + i).toList();
    WriteBatch batch = WriteBatch.create();
    for (int device = 0; device < DEVICES; device++) {
      WriteBatch.Row row = batch.row("root.fleet.d" + device, time);
      for (int i = 0; i < numbers; i++) {
        row.add(names.get(i), 100 * device + i);
      }
      row.add("firmware", text ? "v" + device : null);
    }
    database.write(batch);
  }

  @Test
  void devicesThatGainTheSameSensorsShareAShape() {
    try (Database database = Database.open(folder)) {
      write(database, 1, 40, false);
      database.flush();
      write(database, 2, 40, true);
      assertThat(shapes(database)).isOne();
    }
    try (Database database = Database.open(folder)) {
      assertThat(shapes(database)).isOne();
      write(database, 3, 50, true);
      write(database, 4, 50, true);
      assertThat(shapes(database)).isOne();
    }
    try (Database database = Database.open(folder)) {
      assertThat(shapes(database)).isOne();
      assertThat(Stored.points(database, "root.fleet.d7.sensor49"))
          .isEqualTo(Map.of(3L, 749, 4L, 749));
      assertThat(Stored.points(database, "root.fleet.d8.firmware"))
          .isEqualTo(Map.of(2L, "v8", 3L, "v8", 4L, "v8"));
    }
    File[] schema =
        Objects.requireNonNull(folder.toFile().listFiles((in, name) -> name.endsWith(".schema")));
    assertThat(Stream.of(schema).mapToLong(File::length).sum()).isLessThan(300L * DEVICES);
  }

  @Test
  void idsLastAndAreNeverUsedTwiceAsSensorsComeAndGo() {
    List<DataType> types = List.of(DataType.DOUBLE, DataType.TEXT, DataType.BLOB);
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Catalog catalog =
          Catalog.empty()
              .with(new SchemaChange.PutGroup(new StorageGroup("root.a", OptionalLong.empty())));
      Map<String, Integer> model = new HashMap<>();
      Set<Integer> used = new HashSet<>();
      for (int step = 0; step < 400; step++) {
        String device = "root.a.d" + random.nextInt(3);
        if (model.size() > random.nextInt(5 + 10 * seed)) {
          String path = new ArrayList<>(model.keySet()).get(random.nextInt(model.size()));
          int id = Objects.requireNonNull(model.remove(path));
          catalog = catalog.with(new SchemaChange.DropSeries(id));
          assertThat(catalog.find(id)).isNull();
        } else {
          NewSeries added = new NewSeries(catalog, device);
          for (int left = random.nextInt(8) == 0 ? 20 : 1; left > 0; left--) {
            String name = "s" + used.size();
            int id = added.add(name, types.get(random.nextInt(3)));
            assertThat(used.add(id)).isTrue();
            model.put(device + '.' + name, id);
          }
          catalog = catalog.with(added.toChange());
        }
        catalog = random.nextInt(100) == 0 ? rebuilt(catalog) : catalog;
        Map<String, Integer> found = new HashMap<>();
        for (SeriesHandle series : catalog.below("root")) {
          found.put(catalog.require(series.id()).path(), series.id());
        }
        assertThat(found).isEqualTo(model);
      }
    }
  }

  private static Catalog rebuilt(Catalog catalog) {
    List<SchemaChange> changes = new ArrayList<>();
    catalog.describe(changes::add);
    Catalog again = Catalog.empty();
    for (SchemaChange change : changes) {
      again = again.with(change);
    }
    return again;
  }
}
