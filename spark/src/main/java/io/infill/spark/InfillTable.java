package io.infill.spark;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.PathPattern;
import io.infill.engine.TimePrecision;
import io.infill.engine.io.Failures;
import io.infill.engine.settings.SettingValues;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Column;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** What one load gives: some folders at one moment, and what the options ask of them. */
final class InfillTable implements SupportsRead {
  final SparkSession session;
  final Configuration hadoop;
  final Options options;
  final Request request;
  final Layout layout;
  final List<Site> sites;
  final Optional<Long> rowsPerPartition;

  InfillTable(SparkSession session, Map<String, String> given) {
    this.session = session;
    options = new Options(given, session.conf().get("spark.sql.session.timeZone"));
    hadoop = session.sessionState().newHadoopConf();
    given.keySet().stream().filter(Options::isForHadoop).forEach(k -> hadoop.set(k, given.get(k)));
    rowsPerPartition =
        options.get("rowsPerPartition", text -> SettingValues.number(text, 1, Long.MAX_VALUE));
    PathPattern pattern =
        options.get("series", PathPattern::parse).orElse(PathPattern.parse("root.**"));

    Instant now = Instant.now();
    List<Folder> folders =
        options.paths().stream()
            .flatMap(path -> Failures.get("find", path, () -> find(path, hadoop)).stream())
            .distinct()
            .map(path -> Folder.pin(path, hadoop, now))
            .toList();
    TimePrecision precision = precisionOf(folders);
    request = new Request(options, precision);
    Times times = Times.of(options, precision);
    sites = folders.stream().map(each -> Site.read(each, pattern, hadoop)).toList();
    if (options.has("series") && sites.stream().allMatch(site -> site.series().isEmpty())) {
      throw new InfillException(Kind.NO_SUCH_SERIES, "No series matches " + pattern);
    }
    layout = Layout.of(resultTypes(sites, request), times, request.isGrid(), request.hasBand());
  }

  /** Returns the folder of a name or, if there is none, those that it matches as a glob. */
  private static List<Path> find(String name, Configuration hadoop) throws IOException {
    Path path = new Path(name);
    FileSystem system = path.getFileSystem(hadoop);
    FileStatus[] found =
        system.exists(path)
            ? new FileStatus[] {system.getFileStatus(path)}
            : system.globStatus(path);
    if (found == null || Arrays.stream(found).noneMatch(FileStatus::isDirectory)) {
      throw Options.invalid("There is no folder " + name);
    }
    return Arrays.stream(found).filter(FileStatus::isDirectory).map(FileStatus::getPath).toList();
  }

  private static TimePrecision precisionOf(List<Folder> folders) {
    Folder first = folders.get(0);
    for (Folder other : folders) {
      if (other.precision() != first.precision()) {
        throw Options.invalid(
            "%s counts time in %s and %s in %s; load them apart"
                .formatted(
                    first.name(),
                    first.precision().symbol(),
                    other.name(),
                    other.precision().symbol()));
      }
    }
    return first.precision();
  }

  /** A series that the aggregate does not suit is refused later, unless a filter leaves it out. */
  private static Set<DataType> resultTypes(List<Site> sites, Request request) {
    return sites.stream()
        .flatMap(site -> site.series().stream())
        .map(Site.Member::type)
        .filter(request::accepts)
        .map(request::resultType)
        .collect(Collectors.toSet());
  }

  @Override
  public String name() {
    String first = "infill " + sites.get(0).folder().name();
    return sites.size() == 1 ? first : first + " and " + (sites.size() - 1) + " more";
  }

  @Override
  public Column[] columns() {
    return Arrays.stream(layout.schema().fields())
        .map(field -> Column.create(field.name(), field.dataType(), field.nullable()))
        .toArray(Column[]::new);
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap sameOptions) {
    return new Pushdown(this);
  }
}
