package io.infill.benchmark.rocksdb;

import io.infill.benchmark.store.Folders;
import java.io.IOException;
import java.nio.file.Path;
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

/** An open RocksDB, with a block cache that holds all its entries. */
final class RocksDbFiles {
  private static final long CACHE_BYTES = 2L << 30;

  private final Path folder;
  private final boolean fragmented;
  private final Cache cache;
  private final Options options;
  private final WriteOptions writeOptions;
  private final WriteBatch batch;
  private final RocksDB db;
  private final List<RocksIterator> iterators = new ArrayList<>();

  RocksDbFiles(Path folder, boolean fragmented) throws RocksDBException {
    RocksDB.loadLibrary();
    this.folder = folder;
    this.fragmented = fragmented;
    cache = new LRUCache(CACHE_BYTES);
    options =
        new Options()
            .setCreateIfMissing(true)
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setBottommostCompressionType(CompressionType.ZSTD_COMPRESSION)
            .setDisableAutoCompactions(fragmented)
            .setTableFormatConfig(new BlockBasedTableConfig().setBlockCache(cache));
    writeOptions = new WriteOptions();
    batch = new WriteBatch();
    db = RocksDB.open(options, folder.toString());
  }

  /** Returns the batch that {@link #commit} writes and empties. */
  WriteBatch batch() {
    return batch;
  }

  void commit() throws RocksDBException {
    db.write(writeOptions, batch);
    batch.clear();
  }

  void flush() throws RocksDBException {
    try (FlushOptions wait = new FlushOptions().setWaitForFlush(true)) {
      db.flush(wait);
    }
  }

  void prepare() throws RocksDBException {
    if (!fragmented) {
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

  long bytes() throws IOException {
    return Folders.bytes(folder, name -> name.endsWith(".sst"));
  }

  /** Returns an iterator that is closed with the database. */
  RocksIterator iterator() {
    RocksIterator iterator = db.newIterator();
    iterators.add(iterator);
    return iterator;
  }

  void close() {
    iterators.forEach(RocksIterator::close);
    db.close();
    batch.close();
    writeOptions.close();
    options.close();
    cache.close();
  }
}
