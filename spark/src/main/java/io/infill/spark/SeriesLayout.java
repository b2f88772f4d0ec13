package io.infill.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.detached.FolderImage;
import io.infill.fill.Cells;
import io.infill.fill.ops.Policy;
import io.infill.spark.LoadColumn.Kind;
import io.infill.spark.common.SourceOptions;
import io.infill.spark.common.SparkTypes;
import io.infill.spark.common.Times;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.types.DataTypes;

/** Long rows of a path, a time and a value. No value is converted, so each type has a column. */
record SeriesLayout(String pattern, List<LoadColumn> outputs) implements RowLayout {
  private static final String VALUE = "value";

  static SeriesLayout of(
      List<FolderImage> sites, SourceOptions options, LoadRequest request, Times times) {
    PathPattern pattern =
        options.get("series", PathPattern::parse).orElse(PathPattern.parse("root.**"));
    Set<DataType> stored = EnumSet.noneOf(DataType.class);
    sites.forEach(site -> site.schema().listSeries(pattern).forEach(one -> stored.add(one.type())));
    if (options.has("series") && stored.isEmpty()) {
      throw new InfillException(
          InfillException.Kind.NO_SUCH_SERIES, "No series matches " + pattern);
    }
    // A series that the aggregate does not suit is refused later, unless a filter leaves it out.
    List<DataType> results =
        stored.stream().filter(request::accepts).map(request::resultType).sorted().toList();
    var types =
        (results.isEmpty() ? List.of(DataType.DOUBLE) : results)
            .stream().map(type -> SparkTypes.toSpark(type, times)).distinct().toList();

    List<LoadColumn> outputs = new ArrayList<>();
    outputs.add(output("folder", DataTypes.StringType, false, Kind.FOLDER));
    outputs.add(output("path", DataTypes.StringType, false, Kind.KEY));
    outputs.add(output("time", times.type(), false, Kind.TIME));
    for (var type : types) {
      String name = types.size() == 1 ? VALUE : VALUE + "_" + type.typeName();
      outputs.add(output(name, type, true, Kind.VALUE));
    }
    if (request.isGrid()) {
      outputs.add(output("filled", DataTypes.BooleanType, false, Kind.FILLED));
    }
    if (request.hasBand()) {
      outputs.add(output("fill_low", DataTypes.DoubleType, true, Kind.LOW));
      outputs.add(output("fill_high", DataTypes.DoubleType, true, Kind.HIGH));
    }
    return new SeriesLayout(pattern.toString(), outputs);
  }

  private static LoadColumn output(
      String name, org.apache.spark.sql.types.DataType type, boolean nullable, Kind kind) {
    return new LoadColumn(name, type, nullable, kind, name);
  }

  @Override
  public List<Series> anchors(Snapshot schema) {
    return schema.listSeries(PathPattern.parse(pattern));
  }

  @Override
  public List<Series> peers(Snapshot schema, List<Series> of, Policy.Peers peers) {
    return of.stream()
        .map(peers::patternFor)
        .distinct()
        .flatMap(each -> schema.listSeries(PathPattern.parse(each)).stream())
        .toList();
  }

  @Override
  public Function<Series, Unit> units(Snapshot schema) {
    return OneSeries::new;
  }

  @Override
  public void requireSuits(LoadRequest request, Series anchor, List<LoadColumn> wanted) {
    if (!request.accepts(anchor.type())) {
      throw request.unsuited(
          anchor.path(), anchor.type(), "Leave it out with the option series or a filter on path");
    }
  }

  private record OneSeries(Series anchor) implements Unit {
    @Override
    public Cells key(LoadColumn output) {
      Cells path = new Cells(DataType.TEXT, 1);
      path.setBytes(0, anchor.path().getBytes(UTF_8), false);
      return path;
    }

    @Override
    public Series series(LoadColumn output) {
      return anchor;
    }
  }
}
