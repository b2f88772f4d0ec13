package io.infill.http.console;

import io.infill.engine.InfillException;
import io.infill.fill.text.JsonWriter;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** An answer that arrives in parts, each a line of JSON whose {@code event} says what it holds. */
final class EventStream {
  private static final long PROGRESS_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Work that reports as it goes. */
  interface Work {
    void run(EventStream events) throws IOException;
  }

  private final Exchange exchange;
  private final JsonWriter out;
  private long shownAt = System.nanoTime() - PROGRESS_NANOS;
  private boolean isMidLine;

  private EventStream(Exchange exchange) {
    this.exchange = exchange;
    out = exchange.json();
  }

  /** Answers with what some work sends. Once the status is out, a failure is the last event. */
  static void answer(Exchange exchange, Work work) throws IOException {
    EventStream events = new EventStream(exchange);
    try {
      work.run(events);
      events.send("end", out -> {});
    } catch (InfillException | Refusal e) {
      if (!exchange.isUnderWay() || events.isMidLine) {
        throw e;
      }
      events.send("error", out -> out.key("error").value(e.getMessage()));
    }
  }

  synchronized void send(String event, Consumer<JsonWriter> members) {
    isMidLine = true;
    members.accept(out.beginObject().key("event").value(event));
    out.endObject().endLine();
    isMidLine = false;
    try {
      exchange.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Ends the work if it is no longer wanted, and now and then tells how far it has come. */
  void progress(String step, double share) {
    exchange.check();
    if (System.nanoTime() - shownAt >= PROGRESS_NANOS) {
      shownAt = System.nanoTime();
      send("progress", out -> out.key("step").value(step).key("share").value(share));
    }
  }
}
