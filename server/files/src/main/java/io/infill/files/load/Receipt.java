package io.infill.files.load;

import io.infill.engine.InfillException;
import io.infill.files.report.ExitHook;
import io.infill.files.report.Words;
import java.io.IOException;
import java.util.function.Consumer;

/** Knows how far an import has been stored, and says so if it fails or is interrupted. */
public final class Receipt {
  /** Work that stores data. */
  public interface Work {
    /** Does the work. */
    void run() throws IOException;
  }

  private String stored = "Nothing was stored.";
  private boolean isStopped;

  /** Does some work, whose writes go through {@link #write}. */
  public void during(Work work, Consumer<String> notes) {
    ExitHook hook = new ExitHook(() -> notes.accept("Interrupted. " + stop()));
    try {
      work.run();
    } catch (InfillException e) {
      throw new InfillException(e.kind(), sentence(e) + stop(), e);
    } catch (IOException e) {
      throw new InfillException(InfillException.Kind.IO, sentence(e) + stop(), e);
    } finally {
      hook.close();
    }
  }

  /** Runs one atomic write, after which a sentence describes all that is stored. */
  public synchronized void write(Runnable write, String storedAfterwards) {
    if (isStopped) {
      throw new InfillException(InfillException.Kind.CANCELLED, "The import was interrupted");
    }
    try {
      write.run();
    } catch (InfillException e) {
      if (e.kind() == InfillException.Kind.IO || e.kind() == InfillException.Kind.TIMEOUT) {
        stored += " The write that failed may have been stored too; importing again is safe.";
      }
      throw e;
    }
    stored = storedAfterwards;
  }

  private synchronized String stop() {
    isStopped = true;
    return stored;
  }

  private static String sentence(Exception failure) {
    String text =
        failure instanceof IOException io ? Words.of(io) : String.valueOf(failure.getMessage());
    return text.endsWith(".") ? text + " " : text + ". ";
  }
}
