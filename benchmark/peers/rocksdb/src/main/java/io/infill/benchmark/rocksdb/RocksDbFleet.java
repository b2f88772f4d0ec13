package io.infill.benchmark.rocksdb;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetStore;
import io.infill.benchmark.store.Reader;
import java.io.IOException;
import java.util.Arrays;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/** A fleet in RocksDB, with one entry for each row: a number for each sensor, or NaN. */
public final class RocksDbFleet implements FleetStore {
  private final FleetData data;
  private final int width;
  private final RocksDbFiles files;
  private final Entry entry;

  public RocksDbFleet(FleetSite site) throws RocksDBException {
    data = site.data();
    width = data.sensors().size();
    files = new RocksDbFiles(site.folder(), false);
    entry = new Entry(width);
  }

  @Override
  public void write(int[] rows) throws RocksDBException {
    for (int row : rows) {
      for (int sensor = 0; sensor < width; sensor++) {
        entry.set(sensor, data.value(row, sensor));
      }
      files.batch().put(entry.key(data.device(row), data.time(row)), entry.value());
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
  public void read(int device, RowSink sink) {
    double[] values = new double[width];
    RocksIterator rows = files.iterator();
    for (rows.seek(entry.key(device, Long.MIN_VALUE)); entry.read(rows, device); rows.next()) {
      Arrays.setAll(values, entry::number);
      sink.accept(entry.time(), values);
    }
  }

  @Override
  public Reader reader() {
    return new RocksDbReader(files.iterator(), Sensor.DOUBLES, width);
  }

  @Override
  public void close() {
    files.close();
  }
}
