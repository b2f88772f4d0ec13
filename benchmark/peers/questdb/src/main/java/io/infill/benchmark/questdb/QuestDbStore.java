package io.infill.benchmark.questdb;

import static io.infill.benchmark.questdb.QuestDbEngine.MICROS;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.store.Folders;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Store;
import io.questdb.cairo.CairoEngine;
import io.questdb.cairo.TableWriter;
import io.questdb.cairo.TableWriterAPI;
import io.questdb.griffin.SqlException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Embedded QuestDB, with a WAL table for each device, in hour partitions. */
public final class QuestDbStore implements Store {
  private final Site site;
  private final CairoEngine engine;
  private final List<TableWriterAPI> writers = new ArrayList<>();
  private final List<QuestDbReader> readers = new ArrayList<>();

  public QuestDbStore(Site site) throws SqlException {
    this.site = site;
    engine = QuestDbEngine.open(site.folder());
    StringJoiner columns = new StringJoiner(", ", " (ts timestamp, ", ")");
    for (int sensor = 0; sensor < site.sensors(); sensor++) {
      columns.add(Site.sensorName(sensor) + " double");
    }
    for (int device = 0; device < site.devices(); device++) {
      String table = Site.deviceName(device);
      engine.execute("create table " + table + columns + " timestamp(ts) partition by hour wal");
      writers.add(engine.getTableWriterAPI(table, "benchmark"));
    }
  }

  @Override
  public void write(Rows batch) {
    TableWriterAPI writer = writers.get(batch.device());
    long[] times = batch.times();
    for (int i = 0; i < times.length; i++) {
      TableWriter.Row row = writer.newRow(times[i] * MICROS);
      for (int sensor = 0; sensor < batch.sensors(); sensor++) {
        row.putDouble(sensor + 1, batch.values(sensor)[i]);
      }
      row.append();
    }
    writer.commit();
  }

  @Override
  public void flush() {
    QuestDbEngine.applyLog(engine);
  }

  /** Closing the writers cuts the column files down to what they hold. */
  @Override
  public void prepare() {
    closeWriters();
    engine.releaseInactive();
  }

  @Override
  public long bytes() throws IOException {
    return Folders.bytes(site.folder(), name -> name.matches("d\\d+~\\d+/\\d{4}-[^/]*/.*\\.d"));
  }

  @Override
  public Reader reader() throws SqlException {
    QuestDbReader reader = new QuestDbReader(engine, site);
    readers.add(reader);
    return reader;
  }

  @Override
  public void close() {
    readers.forEach(QuestDbReader::close);
    closeWriters();
    engine.close();
  }

  private void closeWriters() {
    writers.forEach(TableWriterAPI::close);
    writers.clear();
  }
}
