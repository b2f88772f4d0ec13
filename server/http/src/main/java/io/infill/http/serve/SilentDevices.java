package io.infill.http.serve;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import io.infill.fill.table.DeclaredStep;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCatalog;
import io.infill.fill.table.TableName;
import io.infill.table.TableHandle;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gauge of silent devices, for each table that declares a step. Counting costs a seek for each
 * device, so a large database counts only now and then, however often it is scraped.
 */
final class SilentDevices {
  private static final Logger LOG = LoggerFactory.getLogger(SilentDevices.class);

  /** The counts are kept for a second for each so many series. */
  private static final long SERIES_A_SECOND = 20_000;

  private static final long MOST_SECONDS = 60;

  private final Database database;
  private final MultiGauge gauge;
  private long staleAt = System.nanoTime();

  SilentDevices(Database database, MeterRegistry registry) {
    this.database = database;
    gauge =
        MultiGauge.builder("infill.silent.devices")
            .description("Devices that have sent no row for more than three of their table's steps")
            .register(registry);
  }

  synchronized void refresh() {
    if (System.nanoTime() - staleAt < 0) {
      return;
    }
    List<MultiGauge.Row<?>> rows = new ArrayList<>();
    for (TableName table : watched()) {
      Tags name = Tags.of("database", table.database(), "table", table.table());
      rows.add(MultiGauge.Row.of(name, count(table)));
    }
    gauge.register(rows, true);
    long seconds = Math.min(MOST_SECONDS, database.stats().series() / SERIES_A_SECOND);
    staleAt = System.nanoTime() + TimeUnit.SECONDS.toNanos(rows.isEmpty() ? 0 : seconds);
  }

  private List<TableName> watched() {
    try (Snapshot snapshot = database.snapshot()) {
      TableCatalog schema = new TableCatalog(snapshot);
      return schema.databases().stream()
          .flatMap(name -> schema.tables(name).stream())
          .filter(table -> !table.step().isEmpty() && !table.step().equals(DeclaredStep.NONE))
          .map(Table::name)
          .toList();
    }
  }

  /** One table that cannot be read must neither look healthy nor take the other metrics along. */
  private double count(TableName name) {
    TableHandle table = TableHandle.of(database, name.database(), name.table());
    try (Rows rows = table.silent(database.now())) {
      long count = 0;
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        count += batch.size();
      }
      return (double) count;
    } catch (InfillException e) {
      LOG.warn("Cannot count the silent devices of table {}: {}", name, e.getMessage());
      return Double.NaN;
    }
  }
}
