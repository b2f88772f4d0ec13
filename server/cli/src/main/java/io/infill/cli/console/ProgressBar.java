package io.infill.cli.console;

import io.infill.files.report.Progress;
import java.util.Locale;
import java.util.function.DoubleSupplier;

/** Notes on standard error and, if that is a terminal, a progress bar below them. */
public final class ProgressBar implements Progress, AutoCloseable {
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
  public ProgressBar(Console console) {
    this.console = console;
    isShown =
        console.isTerminal(Console.Stream.ERR)
            && !console.variable("TERM").orElse("").equals("dumb");
  }

  @Override
  public void begin(String step, String unit, DoubleSupplier share) {
    this.step = step;
    this.unit = unit;
    this.share = share;
  }

  @Override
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

  @Override
  public synchronized void note(String message) {
    close();
    console.note(message);
  }

  @Override
  public synchronized void lastNote(String message) {
    isShown = false;
    note(message);
  }

  @Override
  public void pause() {
    close();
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
