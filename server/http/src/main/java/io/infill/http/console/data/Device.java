package io.infill.http.console.data;

import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.sql.client.TableSeries;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A device of the paths, or the rows of a table that share their tags.
 *
 * @param id what an address calls it
 * @param rows null for a device of the paths
 */
public record Device(String id, String name, List<Series> series, @Nullable TableSeries rows) {
  /** What the ids of tables and of their devices start with. */
  static final String TABLE = "table:";

  static Device of(TableSeries rows) {
    StringBuilder name = new StringBuilder(rows.table().database() + '.' + rows.table().table());
    for (TableSeries.Tag tag : rows.tags()) {
      if (tag.text() != null) {
        name.append(' ').append(tag.name()).append('=').append(tag.text());
      }
    }
    return new Device(TABLE + rows.key(), name.toString(), rows.fields(), rows);
  }

  /** Returns the device with an id, which must exist. */
  public static Device find(Snapshot snapshot, String id) {
    if (id.startsWith(TABLE)) {
      return TableSeries.find(snapshot, id.substring(TABLE.length()))
          .map(Device::of)
          .orElseThrow(() -> missing("device", id));
    }
    String path = SeriesPath.parse(id).toString();
    List<Series> series = snapshot.listSeries(PathPattern.parse(path + ".*"));
    if (series.isEmpty()) {
      throw missing("device", id);
    }
    return new Device(path, path, series, null);
  }

  static InfillException missing(String kind, String name) {
    return new InfillException(
        InfillException.Kind.NO_SUCH_SERIES, "There is no " + kind + " " + name);
  }

  /** Returns this device with at most one of its sensors. */
  public Device only(String sensor) {
    return new Device(
        id, name, series.stream().filter(each -> each.measurement().equals(sensor)).toList(), rows);
  }
}
