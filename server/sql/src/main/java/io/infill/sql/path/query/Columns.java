package io.infill.sql.path.query;

import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.sql.catalog.Match;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** How the series that a name matches are laid out as columns. */
sealed interface Columns {
  /** Returns a column for each of some matches, or for each pool of them. */
  List<Ref> of(List<Match> matches, boolean poolsMeasurements);

  /** A column for each series, titled by its path. */
  record OfSeries() implements Columns {
    @Override
    public List<Ref> of(List<Match> matches, boolean poolsMeasurements) {
      List<Ref> refs = new ArrayList<>(matches.size());
      for (Match match : matches) {
        refs.add(new Ref(match.path(), List.of(match.series())));
      }
      return refs;
    }
  }

  /** Series share a column if they read alike once each level that is not listed is a star. */
  record OfLevels(Set<Long> levels) implements Columns {
    @Override
    public List<Ref> of(List<Match> matches, boolean poolsMeasurements) {
      Map<String, List<Series>> pools = new LinkedHashMap<>();
      for (Match match : matches) {
        List<String> names = SeriesPath.parse(match.path()).levels();
        StringBuilder label = new StringBuilder(names.get(0));
        for (int level = 1; level < names.size(); level++) {
          boolean kept =
              levels.contains((long) level) || (level == names.size() - 1 && !poolsMeasurements);
          label.append('.').append(kept ? SeriesPath.quote(names.get(level)) : "*");
        }
        pools.computeIfAbsent(label.toString(), unused -> new ArrayList<>()).add(match.series());
      }
      return pools.entrySet().stream()
          .map(pool -> new Ref(pool.getKey(), pool.getValue()))
          .toList();
    }
  }

  /** A column for each measurement, and rows for each part: a device, or some values of tags. */
  record OfParts(Function<Series, Object> partOf) implements Columns {
    @Override
    public List<Ref> of(List<Match> matches, boolean poolsMeasurements) {
      Map<String, Map<Object, List<Series>>> byName = new HashMap<>();
      for (Match match : matches) {
        byName
            .computeIfAbsent(match.name(), unused -> new LinkedHashMap<>())
            .computeIfAbsent(partOf.apply(match.series()), unused -> new ArrayList<>(1))
            .add(match.series());
      }
      return byName.entrySet().stream()
          .map(each -> new Ref(SeriesPath.quote(each.getKey()), each.getValue()))
          .sorted(Comparator.comparing(ref -> ref.label))
          .toList();
    }
  }
}
