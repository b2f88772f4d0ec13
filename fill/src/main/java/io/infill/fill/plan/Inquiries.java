package io.infill.fill.plan;

import io.infill.engine.Series;
import io.infill.fill.Column;
import io.infill.fill.expr.Lists;
import io.infill.fill.scan.InquiryScan;
import io.infill.fill.silence.Inquiry;
import io.infill.fill.table.Table;
import java.util.List;

/** The queries that put one question to each series or device, for Java and both dialects. */
public final class Inquiries {
  private Inquiries() {}

  /** Asks some series about their points within some bounds. */
  public static Planned onPaths(List<Series> series, TimeBounds times, Inquiry inquiry) {
    return new Planned(new Plan.InquireSeries(series, times, inquiry), titles(inquiry), false, 1);
  }

  /** Returns the titles of the answers on paths. */
  public static List<String> titles(Inquiry inquiry) {
    return titles(List.of(InquiryScan.PATH.name()), inquiry.columns(true));
  }

  /**
   * Asks the devices of a table.
   *
   * @param rows its scan, perhaps under a condition on tags and the time
   * @param column a field, or the time for the rows themselves
   */
  public static Planned onTable(Table table, Plan rows, int column, Inquiry inquiry) {
    List<String> tags = table.tags().stream().map(tag -> table.column(tag).name()).toList();
    return new Planned(
        new Plan.InquireTable(rows, table.tags(), column, inquiry),
        titles(tags, inquiry.columns(false)),
        false,
        tags.size());
  }

  private static List<String> titles(List<String> names, List<Column> answers) {
    return Lists.joined(names, answers.stream().map(Column::name).toList());
  }
}
