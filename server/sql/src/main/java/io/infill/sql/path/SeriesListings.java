package io.infill.sql.path;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.query.text.JsonWriter;
import io.infill.sql.catalog.Match;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.run.Execution;
import io.infill.sql.run.IotdbColumns;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** SHOW TIMESERIES and COUNT TIMESERIES. */
final class SeriesListings {
  private SeriesListings() {}

  private record Entry(Series series, String group, Map<String, String> properties) {}

  record Show(int pattern, @Nullable SchemaFilter filter, Page page) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      List<Entry> entries = new ArrayList<>();
      try (Snapshot snapshot = run.database().snapshot()) {
        for (Series series : page.cut(matching(pattern, filter, snapshot, args), args)) {
          entries.add(
              new Entry(
                  series, snapshot.storageGroupOf(series).path(), snapshot.properties(series)));
        }
      }
      return IotdbColumns.SERIES.list(
          run,
          Listing.texts(
              "Timeseries",
              "Alias",
              "Database",
              "DataType",
              "Encoding",
              "Compression",
              "Tags",
              "Attributes"),
          entries,
          SeriesListings::row);
    }
  }

  record Count(int pattern, @Nullable SchemaFilter filter, int level) implements Statement.Read {
    private static final String TITLE = "count(timeseries)";

    @Override
    public Rows read(Execution run, Arguments args) {
      List<Series> matched;
      try (Snapshot snapshot = run.database().snapshot()) {
        matched = matching(pattern, filter, snapshot, args);
      }
      if (level == ABSENT) {
        return Listing.count(TITLE, matched.size());
      }
      long depth = args.count(level, "level", 0);
      Map<String, Long> counts = new TreeMap<>();
      for (Series series : matched) {
        TreeListings.ancestorAt(SeriesPath.parse(series.path()), depth)
            .ifPresent(node -> counts.merge(node, 1L, Long::sum));
      }
      return Listing.of(
          List.of(new Column("Column", DataType.TEXT), new Column(TITLE, DataType.INT64)),
          List.copyOf(counts.entrySet()),
          (count, out) -> out.add(count.getKey(), count.getValue()));
    }
  }

  private static List<Series> matching(
      int pattern, @Nullable SchemaFilter filter, Snapshot snapshot, Arguments args) {
    List<Series> all = Match.seriesOf(List.of(Databases.patternOrAll(pattern, args)), snapshot);
    return filter == null ? all : all.stream().filter(filter.forSeries(snapshot, args)).toList();
  }

  private static @Nullable Object[] row(Entry entry) {
    Map<String, String> properties = entry.properties;
    return new @Nullable Object[] {
      entry.series.path(),
      properties.get(SeriesProperties.ALIAS),
      entry.group,
      entry.series.type().name(),
      SeriesProperties.encodingOf(properties, entry.series.type()),
      SeriesProperties.compressorOf(properties),
      json(SeriesProperties.under(SeriesProperties.TAG, properties)),
      json(SeriesProperties.under(SeriesProperties.ATTRIBUTE, properties))
    };
  }

  private static @Nullable String json(Map<String, String> pairs) {
    return pairs.isEmpty()
        ? null
        : JsonWriter.text(
            out -> {
              out.beginObject();
              pairs.forEach((key, value) -> out.key(key).value(value));
              out.endObject();
            });
  }
}
