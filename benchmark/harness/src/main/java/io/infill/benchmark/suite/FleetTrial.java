package io.infill.benchmark.suite;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.Workload;
import io.infill.benchmark.store.Events;
import io.infill.benchmark.store.FleetAnswer;
import io.infill.benchmark.store.FleetArrays;
import io.infill.benchmark.store.FleetQuery;
import io.infill.benchmark.store.FleetSite.Way;
import io.infill.benchmark.store.FleetStore;
import io.infill.benchmark.store.Folders;
import io.infill.benchmark.store.InspectableFleet;
import io.infill.benchmark.store.Reader;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the workloads of one system on one fleet. */
final class FleetTrial {
  private static final int COUNTED_FILLS = 10_000;
  private static final int DATA_PER_MEMORY = 8;
  private static final int BLOCK = 4096;

  private final Job job;
  private final Recorder figures;
  private final FleetData data;
  private final FleetStage stage;
  private final Stopwatch watch;
  private final FleetWrites writes;
  private final int[] series;
  private @Nullable Questions drawn;
  private int asked;

  FleetTrial(Job job) {
    this.job = job;
    figures = new Recorder(job);
    data = job.state().fleet().scaled(job.effort().scale()).generate();
    stage = new FleetStage(job, data);
    watch = new Stopwatch(job.effort().patience());
    writes = new FleetWrites(job, data, stage, watch);
    series =
        IntStream.range(0, data.devices() * Sensor.DOUBLES)
            .filter(each -> data.hasSensor(each / Sensor.DOUBLES, each % Sensor.DOUBLES))
            .toArray();
  }

  void run() throws Exception {
    for (Workload workload : job.workloads()) {
      if (job.isClient()) {
        writes.runClient(workload, figures);
      } else if (workload.isRemote()) {
        writes.serve(
            workload,
            switch (workload) {
              case INGEST_TABLETS -> Way.TABLE_BATCHES;
              case INGEST_LINES -> Way.LINES;
              default -> Way.BATCHES;
            },
            figures);
      } else {
        figures.add(Metric.of(workload), measure(workload));
      }
    }
    stage.finish();
  }

  private double measure(Workload workload) throws Exception {
    return switch (workload) {
      case INGEST -> writes.ingest();
      case INGEST_ROWS -> writes.ingestBriefly(Way.ROWS);
      case INSERT -> writes.ingestBriefly(Way.STATEMENTS);
      case INSERT_TABLE -> writes.ingestBriefly(Way.TABLE_STATEMENTS);
      case STALL -> writes.stall();
      case LINEAR_FRESH -> linear(stage.written(Way.BATCHES).reader(), 0.7);
      case FILES_FRESH -> filesUnpacked((InspectableFleet) stage.written(Way.BATCHES));
      case SIZE -> (double) stage.prepared(Way.BATCHES).bytes() / data.points();
      case WRITTEN -> (double) inspectable().bytesWritten() / data.points();
      case LINEAR ->
          job.system() == Contender.LIMIT
              ? linear(new FleetArrays(data).bySeries(), 0.5)
              : linear(
                  stage.prepared(Way.BATCHES).reader(), job.system() == Contender.IOTDB ? 6 : 1);
      case LINEAR_UNCACHED -> uncached();
      case OPEN -> open();
      case HEAP -> heap();
      case NEW_SERIES -> newSeries();
      default -> query(FleetQuery.valueOf(workload.name()));
    };
  }

  private InspectableFleet inspectable() throws Exception {
    return (InspectableFleet) stage.prepared(Way.BATCHES);
  }

  private Questions questions() {
    if (drawn == null) {
      boolean few = job.effort().scale() < 1 || job.system().isPeer();
      drawn =
          new Questions(
              new FleetArrays(data),
              series,
              data.start(),
              data.end(),
              few ? Questions.MANY / 4 : Questions.MANY);
    }
    return drawn;
  }

  private double linear(Reader reader, double warmUp) throws Exception {
    Questions questions = questions();
    return 1e6 * watch.ofShort(warmUp, 0.7, () -> questions.askLinear(reader, asked++));
  }

  private double filesUnpacked(InspectableFleet store) {
    Questions questions = questions();
    return IntStream.range(0, COUNTED_FILLS)
        .mapToLong(i -> store.filesUnpacked(questions.series(i), questions.time(i)))
        .average()
        .orElseThrow();
  }

  private double query(FleetQuery query) throws Exception {
    boolean onTable = query.isOnTable() && job.system() == Contender.INFILL;
    FleetStore store = stage.prepared(onTable ? Way.TABLE_BATCHES : Way.BATCHES);
    if (query == FleetQuery.ASOF_JOIN) {
      store.addEvents(new Events(data));
    }
    FleetAnswer answer = new FleetAnswer(query, data);
    // DuckDB is compiled ahead of time.
    double warmUp = job.system() == Contender.DUCKDB ? 0.2 : 2.5;
    double seconds = watch.of(warmUp, 0.8, () -> store.ask(answer), answer::check);
    return seconds * (query == FleetQuery.TABLE_POINT ? 1e6 : 1e3);
  }

  private double uncached() throws Exception {
    InspectableFleet store = inspectable();
    long bytes = store.bytes();
    store.close();
    store.reopen(OptionalLong.of(bytes / DATA_PER_MEMORY));
    double micros = linear(store.reader(), 1.5);
    figures.addLimit(Metric.LINEAR_UNCACHED, blockRead(bytes));
    return micros;
  }

  /** Returns the microseconds of one read at a random place of a file in the system's cache. */
  private double blockRead(long bytes) throws Exception {
    int blocks = (int) (bytes / BLOCK) + 1;
    Path file = Files.write(job.scratch().resolve("blocks"), new byte[blocks * BLOCK]);
    ByteBuffer block = ByteBuffer.allocate(BLOCK);
    SplittableRandom random = new SplittableRandom(1);
    try (FileChannel channel = FileChannel.open(file)) {
      return 1e6
          * watch.ofShort(
              0.3, 0.5, () -> channel.read(block.clear(), (long) random.nextInt(blocks) * BLOCK));
    }
  }

  /** Opens the store once, as a new process would, and asks it one question. */
  private double open() throws Exception {
    InspectableFleet store = inspectable();
    int one = series[series.length / 2];
    long time = (data.start() + data.end()) / 2;
    double right = new FleetArrays(data).linear(one, time);
    store.close();
    return 1e3
        * Stopwatch.seconds(
            () -> {
              store.reopen(OptionalLong.empty());
              Answers.near(right, store.linear(one, time), one, time);
            });
  }

  /** Counts what an open store keeps once it has answered for its first, middle and last series. */
  private double heap() throws Exception {
    InspectableFleet store = inspectable();
    store.close();
    long closed = heapInUse();
    store.reopen(OptionalLong.empty());
    for (int one : new int[] {series[0], series[series.length / 2], series[series.length - 1]}) {
      long time = (data.start() + data.end()) / 2;
      Answers.near(new FleetArrays(data).linear(one, time), store.linear(one, time), one, time);
    }
    return (double) (heapInUse() - closed) / series.length;
  }

  private static long heapInUse() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private double newSeries() throws Exception {
    InspectableFleet store = inspectable();
    Folders.Listing before = Folders.list(stage.folder());
    store.addSeries();
    return (double) Folders.list(stage.folder()).bytesSince(before);
  }
}
