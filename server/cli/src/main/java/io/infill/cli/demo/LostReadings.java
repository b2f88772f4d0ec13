package io.infill.cli.demo;

import io.infill.engine.Database;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Sample;

/** The consecutive readings that a series never sent, which only a demo can know. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LostReadings(String path, long start, long step, double[] values) {
  /** How a fill did on them: its mean error, and how many its band held. */
  record Verdict(double error, int held, int lost) {}

  Verdict judge(Database database, Fill fill) {
    FillQueryExecutor executor = new FillQueryExecutor(database);
    double errors = 0;
    int held = 0;
    for (int i = 0; i < values.length; i++) {
      Sample sample = executor.fill(path, start + i * step, fill);
      errors += Math.abs(sample.getDouble() - values[i]);
      boolean inside =
          sample.low().isPresent()
              && sample.low().getAsDouble() <= values[i]
              && values[i] <= sample.high().getAsDouble();
      held += inside ? 1 : 0;
    }
    return new Verdict(errors / values.length, held, values.length);
  }
}
