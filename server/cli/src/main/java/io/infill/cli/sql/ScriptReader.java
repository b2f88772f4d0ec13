package io.infill.cli.sql;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import io.infill.sql.ScriptStatement;
import io.infill.sql.StatementSplitter;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Statements from one source. Each runs as soon as its semicolon has arrived. */
final class ScriptReader {
  private interface Source {
    Reader open() throws IOException;
  }

  private final String name;
  private final Source source;

  private ScriptReader(String name, Source source) {
    this.name = name;
    this.source = source;
  }

  static ScriptReader of(String text) {
    return new ScriptReader("", () -> new StringReader(text));
  }

  static ScriptReader of(InputStream in) {
    return new ScriptReader("standard input", () -> decode(in));
  }

  /** Refuses an unreadable file now, before a database is made for it. */
  static ScriptReader of(Path file) throws IOException {
    file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
    if (Files.isDirectory(file)) {
      throw new InfillException(InfillException.Kind.INVALID, file + " is a folder, not a script");
    }
    return new ScriptReader(file.toString(), () -> decode(Files.newInputStream(file)));
  }

  /** Reads UTF-8, or UTF-16 after its mark, whose bytes never occur in UTF-8. */
  private static Reader decode(InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes);
    int first = in.read();
    if (first < 0) {
      in.close();
      return Reader.nullReader();
    }
    in.unread(first);
    return new InputStreamReader(in, (first >= 0xFE ? UTF_16 : UTF_8).newDecoder());
  }

  /** Runs the statements until one says exit or, unless told to keep going, fails. */
  void run(StatementRunner runner, boolean keepGoing) throws IOException {
    StatementSplitter splitter = new StatementSplitter();
    char[] buffer = new char[1 << 14];
    int lastLine = 0;
    try (Reader reader = source.open()) {
      for (int count = 0; count >= 0 && runner.goesOn(keepGoing); ) {
        count = reader.read(buffer);
        List<ScriptStatement> statements =
            count < 0
                ? splitter.finish().stream().toList()
                : splitter.feed(CharBuffer.wrap(buffer, 0, count));
        for (int i = 0; i < statements.size() && runner.goesOn(keepGoing); i++) {
          lastLine = statements.get(i).line();
          runner.run(statements.get(i), name);
        }
      }
    } catch (CharacterCodingException e) {
      String progress =
          lastLine == 0 ? "none of it" : "nothing after the statement at line " + lastLine;
      throw new InfillException(
          InfillException.Kind.INVALID,
          "Cannot read " + name + ": it is not UTF-8 text, so " + progress + " was run",
          e);
    }
  }
}
