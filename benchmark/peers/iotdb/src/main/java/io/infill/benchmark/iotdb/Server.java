package io.infill.benchmark.iotdb;

import io.infill.benchmark.store.Folders;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.iotdb.db.conf.IoTDBConfig;
import org.apache.iotdb.db.conf.IoTDBDescriptor;
import org.apache.iotdb.db.engine.StorageEngine;
import org.apache.iotdb.db.engine.compaction.TsFileManagement;
import org.apache.iotdb.db.exception.StartupException;
import org.apache.iotdb.db.metadata.PartialPath;
import org.apache.iotdb.db.qp.Planner;
import org.apache.iotdb.db.qp.executor.PlanExecutor;
import org.apache.iotdb.db.qp.physical.PhysicalPlan;
import org.apache.iotdb.db.query.context.QueryContext;
import org.apache.iotdb.db.query.control.QueryResourceManager;
import org.apache.iotdb.db.service.IoTDB;
import org.apache.iotdb.db.service.RPCService;
import org.apache.iotdb.tsfile.read.common.Field;
import org.apache.iotdb.tsfile.read.common.RowRecord;
import org.apache.iotdb.tsfile.read.query.dataset.QueryDataSet;
import org.jspecify.annotations.Nullable;

/** The IoTDB of this JVM. It is made of singletons, so it starts once and the stores take turns. */
final class Server {
  private static final String HOME = "IOTDB_HOME";

  /**
   * The chunk cache holds the plant. Loads go fastest with small memtables, and with merging put
   * off until they end.
   */
  private static final String SETTINGS =
      """
      rpc_address=127.0.0.1
      enable_metric_service=false
      enable_mqtt_service=false
      is_sync_enable=false
      enable_stat_monitor=false
      chunk_timeseriesmeta_free_memory_proportion=5:1:4
      max_deduplicated_path_num=100000
      avg_series_point_number_threshold=10000
      compaction_strategy=NO_COMPACTION
      enable_unseq_compaction=false
      merge_write_throughput_mb_per_sec=0
      """;

  private static final Duration COMPACTION_LIMIT = Duration.ofMinutes(10);
  private static final int POLL_MILLIS = 100;
  private static final int FETCH_SIZE = 10_000;

  private final Path home;
  private final String group;
  private final Planner planner;
  private final PlanExecutor executor;

  /** Gives a store its turn, with a storage group. */
  Server(Path folder, String group) throws Exception {
    home = start(folder);
    this.group = group;
    planner = new Planner();
    executor = new PlanExecutor();
    execute(plan("set storage group to " + group));
  }

  PlanExecutor executor() {
    return executor;
  }

  PhysicalPlan plan(String sql) throws Exception {
    return planner.parseSQLToPhysicalPlan(sql, ZoneOffset.UTC, 1);
  }

  void execute(PhysicalPlan plan) throws Exception {
    if (!executor.processNonQuery(plan)) {
      throw new IllegalStateException("IoTDB refused: " + plan);
    }
  }

  /** Gives each row of a query, with the series of its columns. */
  void query(
      PhysicalPlan plan, BiConsumer<List<org.apache.iotdb.tsfile.read.common.Path>, RowRecord> each)
      throws Exception {
    QueryResourceManager resources = QueryResourceManager.getInstance();
    long id = resources.assignQueryId(true, FETCH_SIZE, 1);
    try {
      QueryDataSet rows = executor.processQuery(plan, new QueryContext(id));
      while (rows.hasNext()) {
        each.accept(rows.getPaths(), rows.next());
      }
    } finally {
      resources.endQuery(id);
    }
  }

  static double number(@Nullable Field field) {
    return field == null || field.getDataType() == null ? Double.NaN : field.getDoubleV();
  }

  void flush() {
    StorageEngine.getInstance().syncCloseAllProcessor();
  }

  /** Merges until no late file is left. */
  void mergeLateFiles() throws Exception {
    TsFileManagement files =
        StorageEngine.getInstance()
            .getProcessor(new PartialPath(group + ".d0"))
            .getTsFileManagement();
    long deadline = System.nanoTime() + COMPACTION_LIMIT.toNanos();
    while (files.isUnseqMerging || !files.isEmpty(false)) {
      if (!files.isUnseqMerging) {
        // Time partitions are off, so every file is in partition 0.
        var sequence = files.getTsFileListByTimePartition(true, 0);
        var late = files.getTsFileListByTimePartition(false, 0);
        files.merge(true, sequence, late, Long.MAX_VALUE);
      }
      if (System.nanoTime() > deadline) {
        throw new IllegalStateException("IoTDB did not finish merging in " + COMPACTION_LIMIT);
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  long bytes() throws IOException {
    return Folders.bytes(home, name -> name.endsWith(".tsfile") || name.endsWith(".resource"));
  }

  /** Ends the store's turn. */
  void dropGroup() {
    try {
      execute(plan("delete storage group " + group));
    } catch (Exception e) {
      throw new IllegalStateException("IoTDB did not delete its data", e);
    }
  }

  /** Starts IoTDB without its network service, unless it runs, and returns its home folder. */
  private static Path start(Path folder) throws IOException {
    String running = System.getProperty(HOME);
    if (running != null) {
      return Path.of(running);
    }
    Path home = folder.resolveSibling("iotdb");
    Path conf = Files.createDirectories(home.resolve("conf"));
    Files.writeString(conf.resolve("iotdb-engine.properties"), SETTINGS);
    System.setProperty(HOME, home.toString());
    // At a setting that it cannot read, IoTDB only warns and leaves all later ones at their
    // defaults.
    if (config().getMergeWriteThroughputMbPerSec() != 0) {
      throw new IOException("IoTDB did not take its settings from " + conf);
    }
    config().setEnableRpcService(false);
    IoTDB.getInstance().active();
    return home;
  }

  /** Starts the network service on a free port of the loopback address. */
  static int listen() throws IOException, StartupException {
    InetAddress address = InetAddress.getByName(config().getRpcAddress());
    if (!address.isLoopbackAddress()) {
      throw new IOException("IoTDB would listen on " + address + ", which is not loopback");
    }
    try (ServerSocket probe = new ServerSocket(0, 1, address)) {
      config().setRpcPort(probe.getLocalPort());
    }
    RPCService.getInstance().start();
    return config().getRpcPort();
  }

  private static IoTDBConfig config() {
    return IoTDBDescriptor.getInstance().getConfig();
  }
}
