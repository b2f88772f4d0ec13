package io.infill.http.console;

import io.infill.fill.silence.TickRange;
import io.infill.http.console.data.Clock;
import io.infill.http.serve.Refusal;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The parameters of an address. Times and lengths come in milliseconds, and go out in ticks. */
record Asked(Map<String, String> parameters, Clock clock) {
  /** Returns a parameter, or an empty text. */
  String text(String name) {
    return parameters.getOrDefault(name, "");
  }

  int count(String name, int otherwise, int most) {
    double count = text(name).isEmpty() ? otherwise : number(name);
    if (count < 1 || count > most) {
      throw new Refusal(400, name + " must be from 1 to " + most);
    }
    return (int) count;
  }

  OptionalLong length(String name) {
    if (text(name).isEmpty()) {
      return OptionalLong.empty();
    }
    long ticks = clock.ticks(number(name));
    if (ticks <= 0) {
      throw new Refusal(400, name + " must be at least one " + clock.precision().symbol());
    }
    return OptionalLong.of(ticks);
  }

  /** Returns the range between {@code from} and {@code to}, if one is given. */
  Optional<TickRange> span() {
    return text("from").isEmpty() && text("to").isEmpty()
        ? Optional.empty()
        : Optional.of(requiredSpan());
  }

  TickRange requiredSpan() {
    TickRange span = new TickRange(clock.ticks(number("from")), clock.ticks(number("to")));
    if (span.length() <= 0) {
      throw new Refusal(400, "The range must end after it starts");
    }
    return span;
  }

  private double number(String name) {
    try {
      return new BigDecimal(text(name)).doubleValue();
    } catch (NumberFormatException e) {
      throw new Refusal(400, name + " must be a number");
    }
  }
}
