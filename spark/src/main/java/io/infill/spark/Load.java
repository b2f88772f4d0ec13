package io.infill.spark;

import io.infill.engine.TimePrecision;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.settings.SettingValues;
import io.infill.spark.common.SourceOptions;
import io.infill.spark.common.Times;
import io.infill.spark.store.HadoopStore;
import io.infill.spark.store.LoadPaths;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** Some folders at one moment, and what the options ask of them. */
final class Load {
  final SparkSession session;
  final Configuration hadoop;
  final HadoopStore store;
  final SourceOptions options;
  final Optional<Long> rowsPerPartition;
  final Instant now = Instant.now();
  final List<FolderImage> sites;
  final LoadRequest request;
  final Times times;
  final RowLayout layout;

  Load(SparkSession session, Map<String, String> given) {
    this.session = session;
    options = new SourceOptions(given, session.conf().get("spark.sql.session.timeZone"));
    hadoop = SourceOptions.hadoop(session, given);
    rowsPerPartition =
        options.get("rowsPerPartition", text -> SettingValues.number(text, 1, Long.MAX_VALUE));
    options.allow("series", !options.has("table"), "a load without the option table");
    store = new HadoopStore(hadoop);
    sites = LoadPaths.load(options.paths(), store);
    TimePrecision precision = sites.get(0).precision();
    request = new LoadRequest(options, precision);
    times = Times.of(options, precision);
    layout =
        options.has("table")
            ? new DeviceLayout(sites, options.table().orElseThrow(), request, times)
            : SeriesLayout.of(sites, options, request, times);
  }
}
