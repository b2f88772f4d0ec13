package io.infill.spark.write;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.ObjectStore;
import io.infill.engine.settings.SettingValues;
import io.infill.fill.table.TableCatalog;
import io.infill.spark.common.SourceOptions;
import io.infill.spark.common.Times;
import io.infill.spark.store.Commit;
import io.infill.spark.store.DataSet;
import io.infill.spark.store.HadoopStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.util.SerializableConfiguration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Tuple3;

/** One write of a DataFrame, on the driver. */
public final class WriteJob {
  private static final Logger LOG = LoggerFactory.getLogger("io.infill.spark");

  /** How often the job is run if others keep committing first. */
  private static final int ATTEMPTS = 5;

  private static final int INPUTS_PER_PART = 4;
  private static final long LEAST_MEMORY = 16 << 10;

  private final Dataset<Row> rows;
  private final SaveMode mode;
  private final SourceOptions options;
  private final Configuration hadoop;
  private final JavaSparkContext context;
  private final DataSet set;

  private WriteJob(
      Dataset<Row> rows, SaveMode mode, SourceOptions options, Configuration hadoop, String path)
      throws IOException {
    this.rows = rows;
    this.mode = mode;
    this.options = options;
    this.hadoop = hadoop;
    context = JavaSparkContext.fromSparkContext(rows.sparkSession().sparkContext());
    HadoopStore store = new HadoopStore(hadoop);
    set = new DataSet(store, store.qualified(path));
  }

  /** Writes all rows or none. */
  public static void run(Dataset<Row> rows, SaveMode mode, Map<String, String> given) {
    if (given.containsKey("__partition_columns")) {
      throw SourceOptions.invalid(
          "Infill splits a data set by device itself; leave out partitionBy");
    }
    SourceOptions options = SourceOptions.ofWrite(given);
    String path =
        options
            .get("path", text -> text)
            .filter(text -> !text.isEmpty())
            .orElseThrow(
                () -> SourceOptions.invalid("Name where to write: save(\"/data/history\")"));
    Configuration hadoop = SourceOptions.hadoop(rows.sparkSession(), given);
    try {
      new WriteJob(rows, mode, options, hadoop, path).run();
    } catch (IOException e) {
      throw ObjectStore.failure("write", path, e);
    }
  }

  private void run() throws IOException {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Optional<Commit> latest = set.latest();
      if (!mayWrite(latest) || attempt(latest)) {
        return;
      }
    }
    throw new InfillException(
        Kind.LOCKED,
        "Nothing was written to %s: other jobs committed first, %d times"
            .formatted(set.root(), ATTEMPTS));
  }

  private boolean mayWrite(Optional<Commit> latest) throws IOException {
    Optional<String> stranger = latest.isPresent() ? Optional.empty() : set.stranger();
    if (mode == SaveMode.Ignore) {
      return latest.isEmpty() && stranger.isEmpty();
    }
    if (stranger.isPresent()) {
      throw SourceOptions.invalid(
          "%s holds %s, and is no data set that Spark wrote. Write to a new path"
              .formatted(set.root(), stranger.get()));
    }
    if (mode == SaveMode.ErrorIfExists && latest.isPresent()) {
      throw SourceOptions.invalid(
          set.root() + " already exists. Choose the mode append or overwrite");
    }
    return true;
  }

  /** Returns false if another job committed first, and so changed what this one builds on. */
  private boolean attempt(Optional<Commit> latest) throws IOException {
    long number = latest.map(Commit::number).orElse(0L);
    String job = UUID.randomUUID().toString().replace("-", "").substring(0, 16);
    try {
      Written written;
      try {
        written = write(number, latest.filter(commit -> mode == SaveMode.Append), job);
      } catch (Exception e) {
        // The winner sweeps away the folders that this job's tasks are writing and reading.
        if (!set.latest().equals(latest)) {
          return false;
        }
        throw e;
      }
      boolean counts = set.commit(latest, written.commit(), job);
      if (counts && written.stored() < written.given()) {
        LOG.warn(
            "{} of the {} values written to {} were overwritten by later rows of the same"
                + " series and time. In a table, the tags and the time identify a row",
            written.given() - written.stored(),
            written.given(),
            set.root());
      }
      return counts;
    } finally {
      try {
        set.sweep(job);
      } catch (IOException | RuntimeException e) {
        LOG.warn("Cannot delete what {} no longer needs; the next write will", set.root(), e);
      }
    }
  }

  /** What a job would commit, with how many values its rows had and how many it stored. */
  private record Written(Commit commit, long given, long stored) {}

  private Written write(long number, Optional<Commit> kept, String job) {
    Optional<FolderImage> first = kept.map(commit -> set.site(commit.foldersOf(0)));
    TimePrecision precision =
        fixed(
                "precision",
                options.get("precision", WriteJob::precisionOf),
                first.map(FolderImage::precision))
            .orElse(TimePrecision.MILLISECONDS);
    RowFormat format = format(new Times(precision, false), first);
    Optional<Integer> asked =
        options.get("parts", text -> (int) SettingValues.number(text, 1, Shuffle.MAX_PARTS));
    Optional<Integer> chosen = fixed("parts", asked, kept.map(Commit::parts));
    long memory = options.get("taskMemory", WriteJob::memoryOf).orElse(0L);

    JavaRDD<InternalRow> input = rows.queryExecution().toRdd().toJavaRDD();
    int parts = chosen.orElse(partsFor(input.getNumPartitions()));
    Commit base = kept.orElse(new Commit(number, parts, List.of()));
    PartWriter writer =
        new PartWriter(
            set.root(),
            context.broadcast(new SerializableConfiguration(hadoop)),
            base,
            job,
            format,
            precision,
            memory);
    List<String> folders = new ArrayList<>(base.folders());
    long given = 0;
    long stored = 0;
    for (Tuple3<String, Long, Long> part :
        Shuffle.of(input, format, parts).mapPartitionsWithIndex(writer, false).collect()) {
      folders.add(part._1());
      given += part._2();
      stored += part._3();
    }
    return new Written(new Commit(number + 1, parts, folders), given, stored);
  }

  private RowFormat format(Times times, Optional<FolderImage> first) {
    return options
        .table()
        .<RowFormat>map(
            name ->
                TableMatch.match(
                    rows.schema(),
                    options,
                    times,
                    name,
                    first.flatMap(site -> new TableCatalog(site.schema()).find(name))))
        .orElseGet(() -> LongRows.of(rows.schema(), options, times));
  }

  /** Returns what the data set has, or else what is asked for. An append cannot change it. */
  private <T> Optional<T> fixed(String key, Optional<T> asked, Optional<T> stored) {
    if (asked.isPresent() && stored.isPresent() && !asked.equals(stored)) {
      throw SourceOptions.invalid(
          "%s was written with %s %s, and an append cannot change that"
              .formatted(set.root(), key, stored.get()));
    }
    return stored.or(() -> asked);
  }

  private int partsFor(int inputs) {
    if (inputs > Shuffle.MAX_INPUTS) {
      throw new InfillException(
          Kind.LIMIT,
          "The rows have %d partitions; the limit is %d".formatted(inputs, Shuffle.MAX_INPUTS));
    }
    return Math.min(
        Shuffle.MAX_PARTS, Math.max(context.defaultParallelism(), inputs / INPUTS_PER_PART));
  }

  private static TimePrecision precisionOf(String text) {
    return Settings.defaults().with("precision", text).precision().orElseThrow();
  }

  private static long memoryOf(String text) {
    long bytes = SettingValues.size(text, LEAST_MEMORY);
    if (bytes > PartWriter.MOST_MEMORY) {
      throw new IllegalArgumentException("at most 1g");
    }
    return bytes;
  }
}
