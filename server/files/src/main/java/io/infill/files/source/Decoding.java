package io.infill.files.source;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A source with the encoding in which all of it is valid text. */
public record Decoding(SourceFile source, Charset charset) {
  private static final int BUFFER = 1 << 16;
  private static final String NAME_IT =
      "name it with --encoding, such as windows-1252 (Western), windows-1250 (Central European),"
          + " windows-1251 (Cyrillic), GBK, Shift_JIS or EUC-KR";

  /** Finds the encoding, or checks the one that the user named. A byte-order mark outranks both. */
  public static Decoding of(SourceFile source, @Nullable Charset named, Consumer<String> notes)
      throws IOException {
    try {
      String head = source.head();
      refuseOtherFormats(source, head);
      Charset known = marked(head).orElse(named != null ? named : wide(head));
      Decoding decoding = new Decoding(source, known != null ? known : UTF_8);
      long flaw = decoding.firstFlaw();
      if (flaw < 0) {
        return decoding;
      }
      String where = "line " + decoding.lineOf(flaw) + " is not valid " + decoding.charset;
      if (known != null) {
        throw source.refusal(where + "; correct it, or name the right encoding with --encoding");
      }
      return western(source, where, notes);
    } catch (ZipException | EOFException e) {
      throw source.damagedGzip(e);
    }
  }

  /** Starts at the first character after any byte-order mark. */
  public Reader reader() throws IOException {
    Reader reader =
        new BufferedReader(
            new InputStreamReader(new BufferedInputStream(source.bytes(), BUFFER), charset));
    do {
      reader.mark(1);
    } while (reader.read() == '\uFEFF');
    reader.reset();
    return reader;
  }

  private static Decoding western(SourceFile source, String where, Consumer<String> notes)
      throws IOException {
    Decoding western = new Decoding(source, WesternText.CHARSET);
    try (Reader reader = western.reader()) {
      Optional<String> doubt = WesternText.doubt(reader);
      if (doubt.isPresent()) {
        throw source.refusal(
            WesternText.isUtf8(doubt.get())
                ? where
                    + ", though other text such as '%s' is; correct that line, or give --encoding"
                        .formatted(WesternText.asUtf8(doubt.get()))
                : "the encoding is unclear: %s, and Windows-1252 would give the unlikely '%s'; %s"
                    .formatted(where, doubt.get(), NAME_IT));
      }
    }
    notes.accept(
        "Read the text as Windows-1252, since %s; --encoding names another.".formatted(where));
    return western;
  }

  private static void refuseOtherFormats(SourceFile source, String head) {
    if (head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw source.refusal("this is an old or encrypted workbook; save it as .xlsx or CSV first");
    }
    if (head.startsWith("TsFile\3") || head.startsWith("TsFile\4")) {
      throw source.refusal("a TsFile can only be imported from a plain file or a folder");
    }
  }

  private static Optional<Charset> marked(String head) {
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return Optional.of(UTF_8);
    } else if (head.startsWith("\u00ff\u00fe\0\0")) {
      return Optional.of(Charset.forName("UTF-32LE"));
    } else if (head.startsWith("\0\0\u00fe\u00ff")) {
      return Optional.of(Charset.forName("UTF-32BE"));
    } else if (head.startsWith("\u00ff\u00fe")) {
      return Optional.of(UTF_16LE);
    }
    return head.startsWith("\u00fe\u00ff") ? Optional.of(UTF_16BE) : Optional.empty();
  }

  /** Digits and separators put a zero in every second byte of UTF-16. */
  private static @Nullable Charset wide(String head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most * 4 <= head.length() || Math.min(zeros[0], zeros[1]) * 4 > most) {
      return null;
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  /** Returns how many characters come before the first bytes that are none, or -1. */
  private long firstFlaw() throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(BUFFER);
    CharBuffer chars = CharBuffer.allocate(2 * BUFFER);
    long decoded = 0;
    try (InputStream in = source.bytes()) {
      for (int count = 0; count >= 0; bytes.compact()) {
        count = in.read(bytes.array(), bytes.position(), bytes.remaining());
        bytes.position(bytes.position() + Math.max(count, 0)).flip();
        if (charset.equals(UTF_8)) {
          decoded += skipAscii(bytes);
        }
        CoderResult result = decoder.decode(bytes, chars.clear(), count < 0);
        decoded += chars.position();
        if (result.isError()) {
          return decoded;
        }
      }
    }
    return -1;
  }

  private static int skipAscii(ByteBuffer bytes) {
    int at = 0;
    while (at + Long.BYTES <= bytes.limit() && (bytes.getLong(at) & 0x8080808080808080L) == 0) {
      at += Long.BYTES;
    }
    bytes.position(at);
    return at;
  }

  private long lineOf(long offset) throws IOException {
    try (Reader reader = new BufferedReader(new InputStreamReader(source.bytes(), charset))) {
      long line = 1;
      int previous = 0;
      for (long i = 0; i < offset; i++) {
        int c = reader.read();
        line += TextBuffer.endsLine(previous, c) ? 1 : 0;
        previous = c;
      }
      return line;
    }
  }
}
