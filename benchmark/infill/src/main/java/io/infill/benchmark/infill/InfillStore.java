package io.infill.benchmark.infill;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.store.Inspectable;
import io.infill.benchmark.store.Method;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.engine.DataType;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import java.io.IOException;

/** Infill through its public API, with the default settings unless the state names another. */
public final class InfillStore implements Inspectable {
  private static final int DATA_PER_MEMORY = 10;
  private static final int LEAST_MEMORY = 16 << 10;

  private final Site site;
  private Settings settings = Settings.defaults();
  private final InfillFolder folder;

  public InfillStore(Site site) {
    this.site = site;
    if (site.state().isFragmented()) {
      settings = settings.with("compaction", "off");
    }
    folder = new InfillFolder(site.folder(), settings);
    WriteBatch schema = WriteBatch.create();
    for (int series = 0; series < site.series(); series++) {
      schema.createSeries(site.path(series), DataType.DOUBLE);
    }
    folder.database().write(schema);
  }

  @Override
  public void write(Rows rows) {
    WriteBatch batch = WriteBatch.create();
    WriteBatch.Columns columns = batch.columns(Site.devicePath(rows.device()), rows.times());
    for (int sensor = 0; sensor < rows.sensors(); sensor++) {
      columns.add(Site.sensorName(sensor), rows.values(sensor));
    }
    folder.database().write(batch);
  }

  @Override
  public void flush() {
    folder.database().flush();
  }

  @Override
  public void prepare() {
    if (!site.state().isFragmented()) {
      folder.database().compact();
    }
    if (site.state() == State.SMALL_CACHE) {
      long memory = Math.max(LEAST_MEMORY, folder.database().stats().fileBytes() / DATA_PER_MEMORY);
      settings = settings.with("memory", Long.toString(memory));
      close();
      reopen();
    }
  }

  @Override
  public long bytes() throws IOException {
    return folder.bytes();
  }

  @Override
  public Reader reader() {
    return site.state() == State.SQL
        ? new SqlReader(folder.database(), site)
        : new TypedReader(folder.database(), site);
  }

  @Override
  public int serve() {
    return folder.serve();
  }

  @Override
  public void reopen() {
    folder.reopen(settings);
  }

  @Override
  public int files() {
    return folder.database().stats().sequenceFiles() + folder.database().stats().unsequenceFiles();
  }

  @Override
  public long filesUnpacked(Method method, int series, long time) {
    return TypedReader.filesUnpacked(folder.database(), site.path(series), method, time);
  }

  @Override
  public long bytesRead() {
    return folder.database().stats().bytesRead();
  }

  @Override
  public long bytesCompacted() {
    return folder.database().stats().bytesCompacted();
  }

  @Override
  public void close() {
    folder.close();
  }
}
