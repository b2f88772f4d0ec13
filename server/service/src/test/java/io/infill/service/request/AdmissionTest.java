package io.infill.service.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class AdmissionTest {
  private static final int MIB = 1 << 20;

  /** It has 16 MiB for buffers, and works on 4 MiB of requests at once. */
  private final Admission admission = new Admission(64 * MIB);

  private final AtomicInteger drops = new AtomicInteger();

  private Admission.Claim claim() {
    return admission.claim(drops::incrementAndGet);
  }

  private static Thread waiting(Runnable work) throws InterruptedException {
    Thread thread = new Thread(work);
    thread.start();
    while (thread.getState() != Thread.State.TIMED_WAITING) {
      assertThat(thread.isAlive()).isTrue();
      Thread.sleep(1);
    }
    return thread;
  }

  @Test
  void aStalledSenderGivesWayOnlyWhenRoomIsShort() throws InterruptedException {
    CountDownLatch dropped = new CountDownLatch(1);
    Admission.Claim stalled = admission.claim(dropped::countDown);
    stalled.buffer(10 * MIB);
    try (Admission.Claim fits = claim()) {
      fits.buffer(4 * MIB);
      fits.work(4 * MIB);
      assertThat(dropped.getCount()).isOne();
      Thread next = waiting(() -> claim().buffer(10 * MIB));
      dropped.await();
      assertThat(next.isAlive()).isTrue();
      stalled.close();
      next.join();
    }
    assertThat(drops).hasValue(0);
  }

  @Test
  void theOldestAndTheSmallNeverWait() throws InterruptedException {
    Admission.Claim first = claim();
    Admission.Claim second = claim();
    first.buffer(8 * MIB);
    second.buffer(8 * MIB);
    Thread growing = waiting(() -> second.buffer(16 * MIB));
    first.buffer(16 * MIB);
    claim().buffer(Admission.FREE_BYTES);
    first.close();
    growing.join();
    assertThat(growing.isAlive()).isFalse();
  }

  @Test
  void largeRequestsTakeTurnsAtWork() throws InterruptedException {
    Admission.Claim first = claim();
    first.work(16 * MIB);
    Thread second = waiting(() -> claim().work(2 * MIB));
    claim().work(MIB);
    assertThat(second.isAlive()).isTrue();
    first.close();
    second.join();
  }

  @Test
  void aLongQueryKeepsNoWriteWaiting() throws InterruptedException {
    Admission.Claim first = claim();
    first.work(16 * MIB);
    Thread write = waiting(() -> claim().work(2 * MIB));
    first.leaveTo("insert into t select 1", drops::incrementAndGet);
    assertThat(drops).hasValue(0);
    first.leaveTo(" /* a\n note */ -- more\n(Select 1)", drops::incrementAndGet);
    write.join();
    assertThat(drops).hasValue(1);
  }

  @Test
  void aRequestMustFitTheHeap() {
    admission.requireFit(16 * MIB);
    assertThatThrownBy(() -> admission.requireFit(16 * MIB + 1)).hasMessageContaining("heap");
  }
}
