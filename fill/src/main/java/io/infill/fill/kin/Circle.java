package io.infill.fill.kin;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.ops.Policy;
import io.infill.fill.run.Context;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCaches;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableDevice;
import io.infill.fill.table.TableName;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Says which series are candidates for each other. Equal circles have the same members. */
public sealed interface Circle {
  /** Lists the members, of any type. */
  Stream<Series> list(Context context);

  /** Returns what a member shares with its candidates, if the circle is split into groups. */
  default Object group(Series member) {
    return "";
  }

  /** Returns the circle of a device's sensors. */
  static Circle ofSiblings(Series series) {
    return new OfDevice(series.device());
  }

  /** Returns the circle of a series' peers; refuses a choice that does not suit its kind. */
  static Circle ofPeers(Context context, Series series, Policy.Peers peers) {
    SeriesPath device = SeriesPath.parse(series.device());
    if (!ReservedNames.holds(series.device())) {
      if (!peers.tags().isEmpty()) {
        throw invalid("PEERS BY takes the tags of a table; on paths, write PEERS root.site.*");
      }
      return new OfPattern(peers.patternFor(series));
    } else if (peers.pattern() != null) {
      throw invalid("PEERS takes a pattern only on paths; on a table, write PEERS BY and its tags");
    }
    TableName name = new TableName(device.levels().get(2), device.levels().get(3));
    Table table = TableCaches.of(context.database()).table(context.snapshot(), name);
    List<Integer> tags = new ArrayList<>();
    for (String tag : peers.tags()) {
      int column = table.indexOf(tag);
      table.requireRole(column, TableColumn.Role.TAG);
      tags.add(table.tags().indexOf(column));
    }
    return new OfTable(name, series.measurement(), tags);
  }

  /** The series of one device. */
  record OfDevice(String device) implements Circle {
    @Override
    public Stream<Series> list(Context context) {
      Stream<Series> all =
          ReservedNames.holds(device)
              ? Reserved.below(context.snapshot(), device).stream()
              : context.series(PathPattern.parse(device + ".*"));
      return all.filter(each -> each.device().equals(device));
    }
  }

  /** The series that match a pattern. */
  record OfPattern(String pattern) implements Circle {
    @Override
    public Stream<Series> list(Context context) {
      return context.series(PathPattern.parse(pattern));
    }
  }

  /** One field of a table, in groups by the tags at some places among the tags. */
  record OfTable(TableName name, String field, List<Integer> tags) implements Circle {
    @Override
    public Stream<Series> list(Context context) {
      Table table = TableCaches.of(context.database()).table(context.snapshot(), name);
      int column = table.indexOf(field);
      Stream.Builder<Series> all = Stream.builder();
      TableDevice.forEach(
          context.snapshot(),
          table,
          List.of(),
          device -> {
            Series own = device.series(column);
            if (own != null) {
              all.add(own);
            }
          });
      return all.build();
    }

    @Override
    public Object group(Series member) {
      return tags.isEmpty() ? "" : TableDevice.tagLevels(member.device(), tags);
    }
  }
}
