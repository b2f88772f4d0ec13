package io.infill.benchmark.rocksdb;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Store;
import java.io.IOException;
import org.rocksdb.RocksDBException;

/** The plant in RocksDB, with one entry for each point. */
public final class RocksDbStore implements Store {
  private final Site site;
  private final RocksDbFiles files;
  private final Entry entry = new Entry(1);

  public RocksDbStore(Site site) throws RocksDBException {
    this.site = site;
    files = new RocksDbFiles(site.folder(), site.state().isFragmented());
  }

  @Override
  public void write(Rows rows) throws RocksDBException {
    long[] times = rows.times();
    for (int sensor = 0; sensor < rows.sensors(); sensor++) {
      int series = rows.device() * site.sensors() + sensor;
      double[] values = rows.values(sensor);
      for (int i = 0; i < times.length; i++) {
        entry.set(0, values[i]);
        files.batch().put(entry.key(series, times[i]), entry.value());
      }
    }
    files.commit();
  }

  @Override
  public void flush() throws RocksDBException {
    files.flush();
  }

  @Override
  public void prepare() throws RocksDBException {
    files.prepare();
  }

  @Override
  public long bytes() throws IOException {
    return files.bytes();
  }

  @Override
  public Reader reader() {
    return new RocksDbReader(files.iterator(), 1, 1);
  }

  @Override
  public void close() {
    files.close();
  }
}
