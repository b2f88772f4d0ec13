package io.infill.benchmark.infill;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.store.Folders;
import io.infill.benchmark.store.Inspectable;
import io.infill.benchmark.store.Method;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.rpc.RpcServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Infill through its public API, with the default settings unless the state names another. */
public final class InfillStore implements Inspectable {
  private static final int DATA_PER_MEMORY = 10;
  private static final int LEAST_MEMORY = 16 << 10;

  private final Site site;
  private Settings settings = Settings.defaults();
  private Database database;
  private @Nullable RpcServer server;

  public InfillStore(Site site) {
    this.site = site;
    if (site.state().isFragmented()) {
      settings = settings.with("compaction", "off");
    }
    database = Database.open(site.folder(), settings);
    WriteBatch schema = WriteBatch.create();
    for (int series = 0; series < site.series(); series++) {
      schema.createSeries(site.path(series), DataType.DOUBLE);
    }
    database.write(schema);
  }

  @Override
  public void write(Rows rows) {
    WriteBatch batch = WriteBatch.create();
    WriteBatch.Columns columns = batch.columns(Site.devicePath(rows.device()), rows.times());
    for (int sensor = 0; sensor < rows.sensors(); sensor++) {
      columns.add(Site.sensorName(sensor), rows.values(sensor));
    }
    database.write(batch);
  }

  @Override
  public void flush() {
    database.flush();
  }

  @Override
  public void prepare() {
    if (!site.state().isFragmented()) {
      database.compact();
    }
    if (site.state() == State.SMALL_CACHE) {
      long memory = Math.max(LEAST_MEMORY, database.stats().fileBytes() / DATA_PER_MEMORY);
      settings = settings.with("memory", Long.toString(memory));
      close();
      reopen();
    }
  }

  /** Counts the whole folder, with the schema, the manifest and the log. */
  @Override
  public long bytes() throws IOException {
    return Folders.bytes(site.folder(), name -> true);
  }

  @Override
  public Reader reader() {
    return site.state() == State.SQL
        ? new SqlReader(database, site)
        : new TypedReader(database, site);
  }

  @Override
  public int serve() {
    ServerSettings loopback = ServerSettings.defaults().with("bind", "127.0.0.1").with("port", "0");
    server = RpcServer.start(database, loopback, Users.in(site.folder()));
    return server.address().getPort();
  }

  @Override
  public void reopen() {
    database = Database.open(site.folder(), settings);
  }

  @Override
  public int files() {
    return database.stats().sequenceFiles() + database.stats().unsequenceFiles();
  }

  @Override
  public long filesUnpacked(Method method, int series, long time) {
    return TypedReader.filesUnpacked(database, site.path(series), method, time);
  }

  @Override
  public long bytesRead() {
    return database.stats().bytesRead();
  }

  @Override
  public long bytesCompacted() {
    return database.stats().bytesCompacted();
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
      server = null;
    }
    database.close();
  }
}
