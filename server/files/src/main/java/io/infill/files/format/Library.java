package io.infill.files.format;

import io.infill.engine.InfillException;
import io.infill.files.source.SourceFile;
import java.io.IOException;
import java.util.Objects;

/** Calls into the library of a binary format, which meets damage with any exception at all. */
final class Library {
  /** Work that reads. */
  interface Call<T> {
    T run() throws IOException;
  }

  private Library() {}

  static <T> T call(SourceFile source, String kind, Call<T> call) {
    try {
      return call.run();
    } catch (InfillException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      String why =
          Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName())
              .lines()
              .findFirst()
              .orElse("");
      throw refusal(source, "the %s is damaged or cut short (%s)".formatted(kind, why), e);
    } catch (OutOfMemoryError e) {
      throw refusal(
          source, "the %s is damaged, or needs more memory than Java was given".formatted(kind), e);
    } catch (NoClassDefFoundError e) {
      throw refusal(
          source, "the library that reads a %s is not on the class path".formatted(kind), e);
    }
  }

  private static InfillException refusal(SourceFile source, String why, Throwable cause) {
    return new InfillException(InfillException.Kind.INVALID, source.name() + ": " + why, cause);
  }
}
