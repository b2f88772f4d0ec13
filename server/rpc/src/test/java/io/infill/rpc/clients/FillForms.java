package io.infill.rpc.clients;

import java.util.List;

/** Each form of fill, with its answer, for every client to run. */
record FillForms(String query, List<String> rows) {
  static final String DATA =
      "insert into root.sg.fill(time, v) values (1000, 1.0), (5000, 5.0), (6000, 8.0)";

  private static final String V = "select v from root.sg.fill where ";
  private static final String WINDOWS = "select avg(v) from root.sg.fill group by ([0, 8000), 2s) ";

  static final List<FillForms> ALL =
      List.of(
          of(V + "time = 2000 fill(previous)", "2000 1.0"),
          of(V + "time = 4000 fill(previous, 1s)", "4000 null"),
          of(V + "time = 7000 fill(previousuntillast)", "7000 null"),
          of(V + "time = 2000 fill(next)", "2000 5.0"),
          of(V + "time = 4000 fill(nearest)", "4000 5.0"),
          of(V + "time = 2000 fill(linear)", "2000 2.0"),
          of(V + "time = 2000 fill(linear, maxgap 1s)", "2000 null"),
          of(V + "time = 2000 fill(7.5)", "2000 7.5"),
          of(V + "time = 3000 fill(double[linear, 1m, 1m])", "3000 3.0"),
          of(V + "time in (5500, 2000) fill(linear)", "2000 2.0", "5500 6.5"),
          of(V + "time >= 3000 and time <= 4000 every 1s fill(linear)", "3000 3.0", "4000 4.0"),
          of(
              "select v, filled(v) from root.sg.fill where time in (1000, 2000) fill(previous)",
              "1000 1.0 false",
              "2000 1.0 true"),
          of(WINDOWS + "fill(linear)", "0 1.0", "2000 3.0", "4000 5.0", "6000 8.0"),
          of(WINDOWS + "fill(previous)", "0 1.0", "2000 1.0", "4000 5.0", "6000 8.0"),
          of(
              V + "time >= 0 and time < 7000 with interpolate(2 second)",
              "2000 2.0",
              "4000 4.0",
              "6000 8.0"));

  private static FillForms of(String query, String... rows) {
    return new FillForms(query, List.of(rows));
  }
}
