package io.infill.files.format;

import io.infill.files.options.ReadOptions;
import io.infill.files.source.Decoding;
import io.infill.files.source.SourceFile;
import java.io.IOException;
import java.io.Reader;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file and what the user said about it. Its encoding is found when a format first needs it. */
public final class Input {
  private static final int HEAD = 1 << 12;

  private final SourceFile source;
  private final ReadOptions options;
  private final Consumer<String> notes;
  private @Nullable Decoding decoding;

  /** Reads nothing yet. */
  public Input(SourceFile source, ReadOptions options, Consumer<String> notes) {
    this.source = source;
    this.options = options;
    this.notes = notes;
  }

  SourceFile source() {
    return source;
  }

  ReadOptions options() {
    return options;
  }

  Decoding text() throws IOException {
    if (decoding == null) {
      decoding = Decoding.of(source, options.encoding(), notes);
    }
    return decoding;
  }

  /** Returns the first few thousand characters, and refuses a file that has none. */
  String head() throws IOException {
    try (Reader reader = text().reader()) {
      char[] chars = new char[HEAD];
      String head = new String(chars, 0, Math.max(0, reader.read(chars)));
      if (head.isBlank() && head.length() < HEAD) {
        throw source.refusal("the file is empty");
      }
      return head;
    }
  }
}
