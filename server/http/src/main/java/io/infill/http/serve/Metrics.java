package io.infill.http.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.Database;
import io.infill.engine.DatabaseStats;
import io.infill.engine.InfillException;
import io.infill.engine.WriteBatch;
import io.infill.engine.cache.Caches;
import io.infill.service.Port;
import io.infill.service.Service;
import io.infill.service.write.Losses;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.eclipse.jetty.http.HttpStatus;

/** What an operator watches: whether the server is well, and its figures for Prometheus. */
public final class Metrics {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Database database;
  private final SilentDevices silentDevices;

  /** Guarded by this. */
  private final Map<String, AtomicReference<Caches.Figures>> caches = new HashMap<>();

  /** Starts to watch a server. */
  public Metrics(Service service) {
    database = service.database();
    silentDevices = new SilentDevices(database, registry);
    total("points.written", "Points written", DatabaseStats::pointsWritten);
    total("flushed.bytes", "Bytes that flushes wrote", DatabaseStats::bytesFlushed);
    total("compacted.bytes", "Bytes that compactions wrote", DatabaseStats::bytesCompacted);
    total("read.bytes", "Bytes read from data files", DatabaseStats::bytesRead);
    total("cache.hits", "Reads that the cache answered, sampled", DatabaseStats::cacheHits);
    total("cache.misses", "Reads that went to a file", DatabaseStats::cacheMisses);
    level("series", "Series", DatabaseStats::series);
    level("sequence.files", "Files of data that came in order", DatabaseStats::sequenceFiles);
    level("unsequence.files", "Files of late data", DatabaseStats::unsequenceFiles);
    level("file.bytes", "Size of the data files", DatabaseStats::fileBytes);
    level("memtable.bytes", "Memory of unflushed writes", DatabaseStats::memtableBytes);
    level("index.bytes", "Memory of the time indexes", DatabaseStats::indexBytes);
    level("cache.bytes", "Memory of the cache", DatabaseStats::cacheBytes);
    level(
        "compaction.backlog.bytes",
        "Size of the files that the next compaction would read",
        DatabaseStats::compactionBacklogBytes);
    level("sessions", "Thrift sessions", stats -> service.thrift().map(Port::sessions).orElse(0));
    level(
        "open.cursors",
        "Unfinished Thrift results",
        stats -> service.thrift().map(Port::openCursors).orElse(0));
    Losses losses = service.losses();
    lost(losses, Losses.Kind.REFUSED_WRITES, "Requests to write that failed whole");
    lost(losses, Losses.Kind.REFUSED_LINES, "Lines of line protocol and Axibase that were refused");
    lost(losses, Losses.Kind.REFUSED_POINTS, "Values left out of lines, records and tablets");
    lost(losses, Losses.Kind.OVERWRITTEN_POINTS, "Values that their own request wrote over");
    for (Service.Origin origin : Service.Origin.values()) {
      service.queryLog(origin).observe(latency(origin.name().toLowerCase(Locale.ROOT)));
    }
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
  }

  private void total(String name, String meaning, ToLongFunction<DatabaseStats> figure) {
    FunctionCounter.builder(
            "infill." + name, database, db -> (double) figure.applyAsLong(db.stats()))
        .description(meaning)
        .register(registry);
  }

  private void level(String name, String meaning, ToLongFunction<DatabaseStats> figure) {
    Gauge.builder("infill." + name, () -> figure.applyAsLong(database.stats()))
        .description(meaning)
        .register(registry);
  }

  private void lost(Losses losses, Losses.Kind kind, String meaning) {
    total(
        kind.name().toLowerCase(Locale.ROOT).replace('_', '.'),
        meaning,
        stats -> losses.total(kind));
  }

  /** Takes the caches' figures once for a scrape. A cache may be made at any time. */
  private synchronized void watchCaches() {
    for (Caches.Figures figures : Caches.of(database).figures()) {
      AtomicReference<Caches.Figures> latest = caches.get(figures.name());
      if (latest != null) {
        latest.set(figures);
      } else {
        caches.put(figures.name(), register(figures));
      }
    }
  }

  private AtomicReference<Caches.Figures> register(Caches.Figures first) {
    AtomicReference<Caches.Figures> latest = new AtomicReference<>(first);
    Tags name = Tags.of("cache", first.name());
    registry.more().counter("infill.caches.hits", name, latest, it -> (double) figures(it).hits());
    registry
        .more()
        .counter("infill.caches.misses", name, latest, it -> (double) figures(it).misses());
    registry
        .more()
        .counter("infill.caches.evictions", name, latest, it -> (double) figures(it).evictions());
    registry.gauge("infill.caches.bytes", name, latest, it -> (double) figures(it).bytes());
    registry.gauge("infill.caches.entries", name, latest, it -> (double) figures(it).entries());
    return latest;
  }

  private static Caches.Figures figures(AtomicReference<Caches.Figures> latest) {
    return Objects.requireNonNull(latest.get());
  }

  private LongConsumer latency(String protocol) {
    Duration[] buckets =
        LongStream.iterate(10_000, nanos -> nanos <= 10_000_000_000L, nanos -> nanos * 10)
            .flatMap(nanos -> LongStream.of(nanos, 3 * nanos))
            .mapToObj(Duration::ofNanos)
            .toArray(Duration[]::new);
    Timer timer =
        Timer.builder("infill.query")
            .description("The time that the server spent on a query")
            .tag("protocol", protocol)
            .serviceLevelObjectives(buckets)
            .register(registry);
    return nanos -> timer.record(nanos, TimeUnit.NANOSECONDS);
  }

  /** Answers /metrics. */
  public void scrape(Exchange exchange) throws IOException {
    silentDevices.refresh();
    watchCaches();
    registry.scrape(exchange.answer("text/plain; version=0.0.4; charset=utf-8"));
  }

  /** Answers /health. */
  public void health(Exchange exchange) throws IOException {
    try {
      database.snapshot().close();
      if (!database.settings().readOnly()) {
        // It changes nothing, but is refused whenever the disk keeps writes out.
        database.write(WriteBatch.create());
      }
    } catch (InfillException e) {
      throw new Refusal(HttpStatus.SERVICE_UNAVAILABLE_503, "The database is down: " + e.kind());
    }
    exchange.answer(Exchange.JSON).write("{\"status\":\"UP\"}\n".getBytes(UTF_8));
  }
}
