package io.infill.engine.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.change.PendingBatch;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ThrottleTest {
  @Test
  void delaysOnlyWritesThatAddWhileCompactionIsAtWorkAndFarBehind() {
    AtomicLong flushes = new AtomicLong(32);
    Throttle throttle = new Throttle(flushes::get);
    PendingBatch row = new PendingBatch();
    row.row("root.a.d", 1).add("s", 1.0);
    throttle.engage();
    assertThat(throttle.nanosFor(row)).isZero();
    flushes.set(42);
    throttle.measure();
    assertThat(throttle.nanosFor(row)).isEqualTo(10 * row.bytes());
    assertThat(throttle.nanosFor(PendingBatch.ofExpiry())).isZero();
    throttle.release();
    assertThat(throttle.nanosFor(row)).isZero();
  }
}
