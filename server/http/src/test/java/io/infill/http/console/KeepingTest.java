package io.infill.http.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.cache.Caches;
import io.infill.http.console.Uploads.Upload;
import io.infill.service.users.Account;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** How long, and how many, tokens and uploads the server keeps. */
class KeepingTest {
  private final AtomicLong nanos = new AtomicLong();

  @Test
  void aTokenLastsWhileItIsUsedAndOnlyItsOwnUserCanPushItOut() {
    Account ann = new Account("ann", false, null);
    Account bob = new Account("bob", false, null);
    ConsoleTokens tokens =
        new ConsoleTokens(() -> Map.of("ann", ann, "bob", bob), nanos::get, new Caches());
    String used = tokens.issue(ann);
    String idle = tokens.issue(ann);

    nanos.addAndGet(ConsoleTokens.IDLE.toNanos());
    assertThat(tokens.find(used)).contains(ann);
    nanos.incrementAndGet();
    assertThat(tokens.find(idle)).isEmpty();

    String oldest = tokens.issue(bob);
    IntStream.range(0, ConsoleTokens.MOST_A_USER).forEach(i -> tokens.issue(bob));
    assertThat(tokens.find(oldest)).isEmpty();
    assertThat(tokens.find(used)).contains(ann);
  }

  @Test
  void uploadsAreDeletedWhenIdleOrTooManyOrAtTheEnd() throws IOException {
    Upload last;
    try (Uploads uploads = new Uploads(nanos::get)) {
      Upload idle = uploads.begin("ann", "a.csv", 1);
      nanos.addAndGet(Uploads.IDLE.toNanos() + 1);
      Upload oldest = uploads.begin("bob", "b.csv", 1);
      last = uploads.begin("ann", "c.csv", 1);
      for (int i = 0; i < Uploads.MOST_A_USER; i++) {
        uploads.begin("bob", "d.csv", 1);
      }

      assertThat(idle.file().getParent()).doesNotExist();
      assertThat(oldest.file().getParent()).doesNotExist();
      assertThat(last.file()).exists();
      assertThatThrownBy(() -> uploads.use("bob", last.id, upload -> {}))
          .hasMessageContaining("choose it again");
      assertThatThrownBy(() -> uploads.begin("bob", "e.csv", Uploads.MOST_BYTES + 1))
          .hasMessageContaining("4 GiB");
    }
    assertThat(last.file().getParent()).doesNotExist();
  }
}
