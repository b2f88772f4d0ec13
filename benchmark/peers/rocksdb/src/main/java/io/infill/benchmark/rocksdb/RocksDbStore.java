package io.infill.benchmark.rocksdb;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.store.Folders;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** RocksDB with one entry for each point, and a block cache that holds them all. */
public final class RocksDbStore implements Store {
  private static final long CACHE_BYTES = 2L << 30;

  private final Site site;
  private final Cache cache;
  private final Options options;
  private final WriteOptions writeOptions;
  private final WriteBatch batch;
  private final RocksDB db;
  private final Entry entry = new Entry();
  private final List<RocksIterator> iterators = new ArrayList<>();

  public RocksDbStore(Site site) throws RocksDBException {
    RocksDB.loadLibrary();
    this.site = site;
    cache = new LRUCache(CACHE_BYTES);
    options =
        new Options()
            .setCreateIfMissing(true)
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setBottommostCompressionType(CompressionType.ZSTD_COMPRESSION)
            .setDisableAutoCompactions(site.state().isFragmented())
            .setTableFormatConfig(new BlockBasedTableConfig().setBlockCache(cache));
    writeOptions = new WriteOptions();
    batch = new WriteBatch();
    db = RocksDB.open(options, site.folder().toString());
  }

  @Override
  public void write(Rows rows) throws RocksDBException {
    batch.clear();
    long[] times = rows.times();
    for (int sensor = 0; sensor < rows.sensors(); sensor++) {
      int series = rows.device() * site.sensors() + sensor;
      double[] values = rows.values(sensor);
      for (int i = 0; i < times.length; i++) {
        batch.put(entry.key(series, times[i]), entry.value(values[i]));
      }
    }
    db.write(writeOptions, batch);
  }

  @Override
  public void flush() throws RocksDBException {
    try (FlushOptions wait = new FlushOptions().setWaitForFlush(true)) {
      db.flush(wait);
    }
  }

  @Override
  public void prepare() throws RocksDBException {
    if (!site.state().isFragmented()) {
      db.compactRange();
    }
    // One pass fills the block cache.
    try (RocksIterator all = db.newIterator()) {
      all.seekToFirst();
      while (all.isValid()) {
        all.next();
      }
      all.status();
    }
  }

  @Override
  public long bytes() throws IOException {
    return Folders.bytes(site.folder(), name -> name.endsWith(".sst"));
  }

  @Override
  public Reader reader() {
    RocksIterator iterator = db.newIterator();
    iterators.add(iterator);
    return new RocksDbReader(iterator);
  }

  @Override
  public void close() {
    iterators.forEach(RocksIterator::close);
    db.close();
    batch.close();
    writeOptions.close();
    options.close();
    cache.close();
  }
}
