package io.infill.cli.files.load;

import io.infill.cli.console.Console;
import java.util.Locale;
import java.util.function.DoubleSupplier;

/** Notes on standard error and, if that is a terminal, a progress bar below them. */
public final class Progress implements AutoCloseable {
  private static final long REDRAW_NANOS = 100_000_000;
  private static final int BAR = 24;
  private static final String CLEAR = "\r\u001b[K";

  private final Console console;
  private boolean isShown;
  private String step = "";
  private String unit = "";
  private DoubleSupplier share = () -> 0;
  private long drawnAt = System.nanoTime();
  private boolean isDrawn;

  /** Makes a bar that stays hidden until the work has taken a moment. */
  public Progress(Console console) {
    this.console = console;
    isShown =
        console.isTerminal(Console.Stream.ERR)
            && !console.variable("TERM").orElse("").equals("dumb");
  }

  /** Starts a step such as "Reading", which counts a unit such as "rows". Its share may be NaN. */
  public void begin(String step, String unit, DoubleSupplier share) {
    this.step = step;
    this.unit = unit;
    this.share = share;
  }

  /** Takes the count after each row. */
  public void row(long count) {
    if (count % 256 == 0) {
      show(count);
    }
  }

  /** Takes the count after a larger piece of work. */
  public synchronized void show(long count) {
    if (!isShown || System.nanoTime() - drawnAt < REDRAW_NANOS) {
      return;
    }
    String line = String.format(Locale.ROOT, "%s %s%,d %s", step, bar(), count, unit);
    console
        .err()
        .append(CLEAR)
        .append(line, 0, Math.min(line.length(), console.width() - 1))
        .flush();
    drawnAt = System.nanoTime();
    isDrawn = true;
  }

  private String bar() {
    double done = Math.min(1, share.getAsDouble());
    if (Double.isNaN(done)) {
      return "";
    }
    int filled = (int) (done * BAR);
    return "[%s%s] %s%% "
        .formatted("#".repeat(filled), "-".repeat(BAR - filled), (int) (done * 100));
  }

  /** Prints a line where the bar was. */
  public synchronized void note(String message) {
    close();
    console.note(message);
  }

  /** Prints a line from any thread, and draws no bar after it. */
  public synchronized void lastNote(String message) {
    isShown = false;
    note(message);
  }

  /** Takes the bar away. */
  @Override
  public synchronized void close() {
    if (isDrawn) {
      console.err().append(CLEAR).flush();
      isDrawn = false;
    }
  }
}
