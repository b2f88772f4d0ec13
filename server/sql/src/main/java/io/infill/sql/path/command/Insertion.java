package io.infill.sql.path.command;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.fill.error.Refusals;
import io.infill.sql.catalog.Aliases;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds, for one write of untyped values, the series that each column goes to and its type. */
public final class Insertion {
  private static final int MAX_ATTEMPTS = 8;

  private final Snapshot snapshot;
  private final Literals literals;
  private final Map<String, Target> targets = new LinkedHashMap<>();

  private Insertion(Snapshot snapshot, Literals literals) {
    this.snapshot = snapshot;
    this.literals = literals;
  }

  /**
   * Writes the batch that a function makes. If another session creates one of the missing series
   * meanwhile, with a type that the values were not read as, the batch is made again.
   */
  public static void write(Execution run, Function<Insertion, WriteBatch> makeBatch) {
    Database database = run.database();
    for (int attempt = 1; ; attempt++) {
      Insertion insertion;
      WriteBatch batch;
      try (Snapshot snapshot = database.snapshot()) {
        insertion = new Insertion(snapshot, run.literals());
        batch = makeBatch.apply(insertion);
      }
      try {
        database.write(batch);
        return;
      } catch (InfillException e) {
        boolean clash =
            e.kind() == InfillException.Kind.TYPE_MISMATCH
                || e.kind() == InfillException.Kind.SERIES_EXISTS;
        if (!clash || attempt == MAX_ATTEMPTS || !insertion.wasOvertaken(database)) {
          throw e;
        }
      }
    }
  }

  /** Returns where some measurements or aliases of a device go; refuses one that comes twice. */
  public List<Target> targets(String device, List<String> names) {
    List<Target> found = new ArrayList<>(names.size());
    Set<String> paths = new HashSet<>();
    for (String name : names) {
      Target target = target(device, name);
      if (!paths.add(target.path)) {
        throw invalid("The column " + target.path + " is given twice: it is a duplicate");
      }
      found.add(target);
    }
    return found;
  }

  /** Starts the batch, once every value of a new series has been {@linkplain Target#see seen}. */
  public WriteBatch newBatch(boolean aligned) {
    WriteBatch batch = WriteBatch.create();
    for (Target target : targets.values()) {
      if (aligned && target.isNew && target.type != null) {
        batch.createSeries(target.path, target.type, new SeriesProperties().aligned(true).toMap());
      }
    }
    return batch;
  }

  private Target target(String device, String name) {
    String path = device + "." + SeriesPath.quote(name);
    Target target = targets.get(path);
    if (target == null) {
      Series series = snapshot.findSeries(path).orElse(null);
      if (series == null) {
        SeriesPath parsed = SeriesPath.parse(path);
        path = parsed.toString();
        series = Aliases.find(parsed, snapshot).orElse(null);
      }
      Target made =
          series == null
              ? new Target(path, name, null)
              : new Target(series.path(), series.measurement(), series.type());
      target = targets.computeIfAbsent(made.path, key -> made);
    }
    return target;
  }

  private boolean wasOvertaken(Database database) {
    return targets.values().stream()
        .anyMatch(target -> target.isNew && database.findSeries(target.path).isPresent());
  }

  /** The series that a column goes to. */
  public final class Target {
    private final String path;
    private final String measurement;
    private final boolean isNew;
    private @Nullable DataType type;

    private Target(String path, String measurement, @Nullable DataType type) {
      this.path = path;
      this.measurement = measurement;
      this.isNew = type == null;
      this.type = type;
    }

    /** Lets a value decide a new series' type: the first does, or an integer that needs INT64. */
    public void see(Constant value) {
      if (isNew
          && value.kind() != Constant.Kind.NULL
          && (type == null || type == DataType.DOUBLE)) {
        DataType inferred = value.inferredType();
        type = type == null || inferred == DataType.INT64 ? inferred : type;
      }
    }

    /** Adds a value to a row, unless it is NULL. */
    public void addTo(WriteBatch.Row row, Constant value) {
      if (type == null || value.kind() == Constant.Kind.NULL) {
        return;
      }
      if (type.isBytes()) {
        row.addBytes(measurement, type, bytes(value));
      } else {
        row.addBits(measurement, type, bits(value));
      }
    }

    boolean isNew() {
      return isNew;
    }

    String measurement() {
      return measurement;
    }

    /** Returns null for a new series that got nothing but NULL. */
    @Nullable DataType type() {
      return type;
    }

    long bits(Constant value) {
      try {
        return literals.bits(value, Objects.requireNonNull(type));
      } catch (InfillException e) {
        throw Refusals.at(path, e);
      }
    }

    byte[] bytes(Constant value) {
      try {
        return Literals.bytes(value, Objects.requireNonNull(type));
      } catch (InfillException e) {
        throw Refusals.at(path, e);
      }
    }
  }
}
