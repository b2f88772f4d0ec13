package io.infill.sql.path;

import static io.infill.sql.run.Refusals.invalid;
import static io.infill.sql.run.Refusals.unsupported;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.Aggregate;
import io.infill.fill.Select;
import io.infill.sql.shared.ValueText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to show of each series that a name matches.
 *
 * @param name a pattern below the paths of FROM, or a whole one
 * @param method the second argument of a time-weighted aggregate
 */
public record Projection(
    String name,
    @Nullable Aggregate aggregate,
    @Nullable String method,
    boolean filled,
    @Nullable String alias) {
  static final String STEPWISE = "previous";

  /** Returns the columns of some projections, each for every series that it matches. */
  public static List<Select> columns(
      List<Projection> projections, List<String> from, Snapshot snapshot) {
    List<Select> columns = new ArrayList<>();
    for (Projection projection : projections) {
      List<Match> matches = projection.matches(from, snapshot);
      projection.requireAliasFits(matches.size());
      for (Match match : matches) {
        columns.add(projection.select(match.series(), match.path()));
      }
    }
    return columns;
  }

  /** Refuses a pattern such as {@code speed*2} that matches nothing and reads as a product. */
  List<Match> matches(List<String> from, Snapshot snapshot) {
    List<Match> matches = Match.below(from, name, snapshot);
    if (matches.isEmpty() && name.matches("[^*`]*[^*.`]\\*[^*.].*")) {
      String factor = name.substring(0, name.indexOf('*'));
      if (!Match.below(from, factor, snapshot).isEmpty()) {
        throw unsupported("Arithmetic, as in " + name + ",");
      }
    }
    return matches;
  }

  /** Returns the column of a series, which its title calls by a label. */
  Select select(Series series, String label) {
    Select select = aggregate == null ? Select.of(series) : Select.of(aggregate, series);
    if (STEPWISE.equals(method)) {
      select = select.stepwise();
    }
    return (filled ? select.filled() : select).as(alias != null ? alias : title(label));
  }

  void requireAliasFits(int columns) {
    if (alias != null && columns > 1) {
      throw invalid(
          "The alias %s can name only one column, but %s matches %s"
              .formatted(ValueText.shown(alias), name, columns));
    }
  }

  private String title(String label) {
    String arguments = method == null ? label : label + ", '" + method + "'";
    String value = aggregate == null ? label : aggregate.title() + "(" + arguments + ")";
    return filled ? Item.FILLED + "(" + value + ")" : value;
  }
}
