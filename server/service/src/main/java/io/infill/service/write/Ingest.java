package io.infill.service.write;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.sql.catalog.Aliases;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.client.TypedCalls;
import io.infill.sql.client.TypedCalls.TextRecord;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * The writes of IoTDB's protocols. A request is applied whole or not at all, unless the server
 * imitates IoTDB, which stores what it can. The caller checks the user's rights.
 */
public final class Ingest {
  private final Database database;
  private final TimeGuard guard;
  private final boolean likeIotdb;

  /** Makes the writer of one server. */
  public Ingest(Database database, boolean likeIotdb) {
    this.database = database;
    guard = new TimeGuard(database.precision(), likeIotdb);
    this.likeIotdb = likeIotdb;
  }

  /** Looks at a time that is about to be written in some other way. */
  public void checkTime(long time) {
    guard.check(time);
  }

  /** Returns the plain name of a measurement, which clients back-quote if it is unusual. */
  public static String measurement(String given) {
    if (!given.startsWith("`")) {
      return given;
    }
    SeriesPath path = SeriesPath.parse("root." + given);
    Malformed.unless(path.levels().size() == 2, "a measurement has more than one level");
    return path.name();
  }

  /** Writes records or tablets, and returns the parts that were left out. */
  public WriteFailures write(List<? extends TypedPoints> request, boolean aligned) {
    return write(request, aligned, new WriteFailures());
  }

  /** Does the same for a request that has lost some parts already. */
  public WriteFailures write(
      List<? extends TypedPoints> request, boolean aligned, WriteFailures failures) {
    return this.<TypedPoints>store(
        List.copyOf(request), some -> writeAll(some, aligned), TypedPoints::split, failures);
  }

  /** Does the same for records of untyped values. */
  public WriteFailures writeTexts(List<TextRecord> request, boolean aligned, TypedCalls calls) {
    return store(
        request.stream().map(TextPoints::new).toList(),
        some -> calls.insert(some.stream().map(TextPoints::row).toList(), aligned),
        (points, why) -> points.split(),
        new WriteFailures());
  }

  /** Hands the items of a request to a call that takes all or none, and returns those left out. */
  public <T> WriteFailures apply(List<T> items, Consumer<List<T>> change) {
    WriteFailures failures = new WriteFailures();
    apply(items, change, (item, why) -> List.of(), (item, why) -> failures.add(why, 0));
    return failures;
  }

  private <T extends Sent> WriteFailures store(
      List<T> items,
      Consumer<List<T>> write,
      BiFunction<T, InfillException, List<? extends T>> split,
      WriteFailures failures) {
    List<T> stored = new ArrayList<>();
    apply(
        items, write.andThen(stored::addAll), split, (item, why) -> failures.add(why, item.size()));
    failures.setOverwritten(OverwriteCounter.among(stored));
    return failures;
  }

  private <T> void apply(
      List<T> items,
      Consumer<List<T>> write,
      BiFunction<T, InfillException, List<? extends T>> split,
      BiConsumer<T, InfillException> blame) {
    if (!likeIotdb) {
      write.accept(items);
      return;
    }
    WriteFailures.sift(
        items,
        write,
        (item, failure) -> {
          List<T> parts = List.copyOf(split.apply(item, failure));
          if (parts.isEmpty()) {
            blame.accept(item, failure);
          }
          apply(parts, write, split, blame);
        });
  }

  private void writeAll(List<TypedPoints> all, boolean aligned) {
    WriteBatch batch = WriteBatch.create();
    for (TypedPoints points : all) {
      points.addTo(batch, guard);
    }
    Set<String> created = aligned ? seriesOfNewDevices(all) : Set.of();
    database.write(batch);
    if (likeIotdb) {
      all.forEach(this::createEmptyColumns);
    }
    if (!created.isEmpty()) {
      // Aligned series are stored like any other; the mark is only for SHOW DEVICES.
      Map<String, String> mark = new SeriesProperties().aligned(true).toMap();
      WriteBatch marks = WriteBatch.create();
      for (String path : created) {
        database.findSeries(path).ifPresent(series -> marks.alterSeries(series, mark, List.of()));
      }
      database.write(marks);
    }
  }

  private void createEmptyColumns(TypedPoints points) {
    for (Map.Entry<String, DataType> column : points.emptyColumns().entrySet()) {
      String path = points.device() + '.' + SeriesPath.quote(column.getKey());
      try {
        if (isMissing(path)) {
          database.write(WriteBatch.create().createSeries(path, column.getValue()));
        }
      } catch (InfillException e) {
        // Another client may have made it meanwhile.
        if (isMissing(path)) {
          throw e;
        }
      }
    }
  }

  private boolean isMissing(String path) {
    try (Snapshot snapshot = database.snapshot()) {
      return snapshot.findSeries(path).isEmpty()
          && Aliases.find(SeriesPath.parse(path), snapshot).isEmpty();
    }
  }

  /** Returns the missing series of the devices whose first measurement does not exist yet. */
  private Set<String> seriesOfNewDevices(List<TypedPoints> all) {
    Set<String> paths = new LinkedHashSet<>();
    String previous = "";
    for (TypedPoints points : all) {
      if (!points.device().equals(previous)) {
        for (String name : points.measurements()) {
          String path = points.device() + '.' + SeriesPath.quote(name);
          if (database.findSeries(path).isEmpty()) {
            paths.add(path);
          } else if (name.equals(points.measurements().get(0))) {
            break;
          }
        }
      }
      previous = points.device();
    }
    return paths;
  }
}
