package io.infill.benchmark.iotdb;

import io.infill.benchmark.store.Site;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.iotdb.db.conf.IoTDBConfig;
import org.apache.iotdb.db.conf.IoTDBDescriptor;
import org.apache.iotdb.db.exception.StartupException;
import org.apache.iotdb.db.service.IoTDB;
import org.apache.iotdb.db.service.RPCService;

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
      max_deduplicated_path_num=1000
      avg_series_point_number_threshold=10000
      compaction_strategy=NO_COMPACTION
      enable_unseq_compaction=false
      merge_write_throughput_mb_per_sec=0
      """;

  private Server() {}

  /** Starts IoTDB without its network service, unless it runs, and returns its home folder. */
  static Path start(Site site) throws IOException {
    String running = System.getProperty(HOME);
    if (running != null) {
      return Path.of(running);
    }
    Path home = site.folder().resolveSibling("iotdb");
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
