package io.infill.benchmark.iotdb;

import io.infill.benchmark.store.Lines;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Statements;
import org.apache.iotdb.db.qp.physical.PhysicalPlan;
import org.apache.iotdb.db.qp.physical.crud.FillQueryPlan;

/** Runs plans in the server's process. Point fills are planned once, so pay for no parsing. */
final class IoTDbReader implements Reader {
  private final Server server;
  private final Statements statements;
  private final FillQueryPlan[] previous;
  private final FillQueryPlan[] linear;
  private final double[] one = new double[1];

  IoTDbReader(Server server, Site site) throws Exception {
    this.server = server;
    statements = new Statements(site);
    previous = new FillQueryPlan[site.series()];
    linear = new FillQueryPlan[site.series()];
    for (int series = 0; series < site.series(); series++) {
      previous[series] = plan(statements.previous(series, 0));
      linear[series] = plan(statements.linear(series, 0));
    }
  }

  @Override
  public double previous(int series, long time) throws Exception {
    return fill(previous[series], time);
  }

  @Override
  public double linear(int series, long time) throws Exception {
    return fill(linear[series], time);
  }

  /** IoTDB 0.12 has no linear fill for windows, so the lines are drawn here. */
  @Override
  public void windows(int series, long start, double[] averages) throws Exception {
    String sql = statements.averages(series, start, averages.length);
    query(server.plan(sql), averages);
    Lines.bridge(averages);
  }

  private FillQueryPlan plan(String sql) throws Exception {
    return (FillQueryPlan) server.plan(sql);
  }

  private double fill(FillQueryPlan plan, long time) throws Exception {
    plan.setQueryTime(time);
    one[0] = Double.NaN;
    query(plan, one);
    return one[0];
  }

  private void query(PhysicalPlan plan, double[] values) throws Exception {
    int[] count = {0};
    server.query(
        plan, (columns, row) -> values[count[0]++] = Server.number(row.getFields().get(0)));
  }
}
