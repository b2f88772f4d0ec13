package io.infill.benchmark.store;

import java.util.Arrays;

/** The queries in the SQL that both IoTDB 0.12 and Infill understand. */
public final class Statements {
  private final Site site;
  private final String[] selects;

  public Statements(Site site) {
    this.site = site;
    selects = new String[site.series()];
    Arrays.setAll(selects, series -> select("%s", series) + " where time = ");
  }

  public String previous(int series, long time) {
    return selects[series] + time + " fill(double[previous])";
  }

  public String linear(int series, long time) {
    return selects[series] + time + " fill(double[linear])";
  }

  /** Returns minute averages without a fill clause. */
  public String averages(int series, long start, int minutes) {
    long end = start + (long) minutes * Reader.MINUTE;
    return select("avg(%s)", series) + " group by ([" + start + ", " + end + "), 1m)";
  }

  /** Returns a question about the paths of a fleet; the minutes are without a fill clause. */
  public static String ofFleet(FleetAnswer answer) {
    String from = " from " + FleetSite.GROUP + ".*";
    return switch (answer.query()) {
      case INSTANT ->
          "select s0" + from + " where time = " + answer.instant() + " fill(double[previous])";
      case LAST -> "select last s0" + from;
      case MINUTES ->
          "select avg(s0)"
              + from
              + " group by (["
              + answer.start()
              + ", "
              + answer.end()
              + "), 1m)";
      default -> throw new IllegalArgumentException("A table is asked " + answer.query());
    };
  }

  private String select(String expression, int series) {
    String column = expression.replace("%s", Site.sensorName(site.sensorOf(series)));
    return "select " + column + " from " + Site.devicePath(site.deviceOf(series));
  }
}
