package io.infill.sql.path.command;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.run.Memory;
import io.infill.fill.text.JsonWriter;
import io.infill.sql.catalog.Match;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.run.Execution;
import io.infill.sql.run.IotdbColumns;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SHOW TIMESERIES and COUNT TIMESERIES. */
public final class SeriesListings {
  private SeriesListings() {}

  public record Show(int pattern, @Nullable SchemaFilter filter, Page page)
      implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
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
          page.cut(matching(pattern, filter, run, args), args),
          series -> row(series, run.snapshot()));
    }
  }

  public record Count(int pattern, @Nullable SchemaFilter filter, int level)
      implements Statement.Read {
    private static final String TITLE = "count(timeseries)";

    @Override
    public Rows read(Execution run, Arguments args) {
      Stream<Series> matched = matching(pattern, filter, run, args);
      if (level == ABSENT) {
        return Listing.count(TITLE, matched.count());
      }
      long depth = args.count(level, "level", 0);
      Map<String, Long> counts = new TreeMap<>();
      Memory memory = run.context().memory("its groups");
      matched
          .flatMap(
              series -> TreeListings.ancestorAt(SeriesPath.parse(series.path()), depth).stream())
          .forEach(
              node ->
                  memory.add(
                      counts.merge(node, 1L, Long::sum) == 1 ? TreeListings.bytesOf(node) : 0));
      return Listing.of(
          List.of(new Column("Column", DataType.TEXT), new Column(TITLE, DataType.INT64)),
          List.copyOf(counts.entrySet()),
          (count, out) -> out.add(count.getKey(), count.getValue()));
    }
  }

  private static Stream<Series> matching(
      int pattern, @Nullable SchemaFilter filter, Execution run, Arguments args) {
    Stream<Series> all =
        Match.each(Databases.patternOrAll(pattern, args), run.context()).map(Match::series);
    return filter == null ? all : all.filter(filter.forSeries(run.snapshot(), args));
  }

  private static @Nullable Object[] row(Series series, Snapshot snapshot) {
    Map<String, String> properties = snapshot.properties(series);
    return new @Nullable Object[] {
      series.path(),
      properties.get(SeriesProperties.ALIAS),
      snapshot.storageGroupOf(series).path(),
      series.type().name(),
      SeriesProperties.encodingOf(properties, series.type()),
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
