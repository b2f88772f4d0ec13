package io.infill.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Checks that a call fails with a kind of error and names its cause. */
final class Refusal {
  private Refusal() {}

  static void assertRefused(InfillException.Kind kind, String words, ThrowingCallable call) {
    assertThatExceptionOfType(InfillException.class)
        .isThrownBy(call)
        .withMessageContaining(words)
        .satisfies(e -> assertThat(e.kind()).isEqualTo(kind));
  }
}
