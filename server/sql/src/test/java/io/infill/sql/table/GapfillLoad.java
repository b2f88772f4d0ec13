package io.infill.sql.table;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.Tablet;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.nio.file.Path;
import java.util.List;

/**
 * Loads many tag groups and fills their gaps, in a JVM of its own. Each group has a row each
 * second, except every eleventh; its value is its number plus the second, so every filled cell is
 * known.
 */
final class GapfillLoad {
  private static final List<TableColumn> COLUMNS =
      List.of(
          new TableColumn("site", DataType.STRING, Role.TAG),
          new TableColumn("v", DataType.DOUBLE, Role.FIELD));
  private static final int SECONDS_PER_WRITE = 110;

  private final SqlSession session;
  private final int groups;
  private final int seconds;

  private GapfillLoad(SqlSession session, int groups, int seconds) {
    this.session = session;
    this.groups = groups;
    this.seconds = seconds;
  }

  /** Takes a folder, the number of groups and the rows in each, a multiple of 100. */
  public static void main(String[] args) {
    try (Database database = Database.open(Path.of(args[0]))) {
      SqlSession session = new SqlExecutor(database).newSession();
      new GapfillLoad(session, Integer.parseInt(args[1]), Integer.parseInt(args[2]) / 10 * 11)
          .run();
    }
  }

  private void run() {
    for (int second = 0; second < seconds; second += SECONDS_PER_WRITE) {
      for (int group = 0; group < groups; group += 100) {
        write(group, second);
      }
    }
    String from = " from t where time >= 0 and time < " + seconds * 1_000L;
    String bin = "select date_bin_gapfill(1s, time) as w, ";
    String byGroup = bin + "interpolate(avg(v)), site" + from + " group by w, site";
    check("by group", byGroup, groups, false);
    check("sorted by bin", byGroup + " order by w, site", groups, true);
    check(
        "all groups in one", bin + "interpolate(min(v)), '00000'" + from + " group by w", 1, false);
  }

  private void write(int firstGroup, int firstSecond) {
    Batch.Builder rows =
        Batch.builder(COLUMNS.stream().map(it -> new Column(it.name(), it.type())).toList(), true);
    for (int group = firstGroup; group < Math.min(groups, firstGroup + 100); group++) {
      String site = "%05d".formatted(group);
      for (int second = firstSecond; second < firstSecond + SECONDS_PER_WRITE; second++) {
        if (second % 11 != 5) {
          rows.addAt(second * 1_000L, site, (double) (group + second));
        }
      }
    }
    new Tables(session).write(new Tablet("t", COLUMNS, rows.build()));
  }

  private void check(String name, String query, int shownGroups, boolean byBin) {
    long count = 0;
    try (Rows rows = session.query(query)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int i = 0; i < batch.size(); i++, count++) {
          long group = byBin ? count % shownGroups : count / seconds;
          long second = byBin ? count / shownGroups : count % seconds;
          if (batch.column(0).getLong(i) != second * 1_000
              || batch.column(1).getDouble(i) != (double) (group + second)
              || batch.column(1).isFilled(i) != (second % 11 == 5)
              || Long.parseLong(batch.column(2).getString(i)) != group) {
            throw new AssertionError(name + ": row " + count + " is wrong");
          }
        }
      }
    }
    System.out.println(name + ": " + count + " rows");
  }
}
