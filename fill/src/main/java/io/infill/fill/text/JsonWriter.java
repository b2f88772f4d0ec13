package io.infill.fill.text;

import io.infill.engine.DataType;
import io.infill.fill.Cells;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes JSON as a stream, and puts in the commas. The caller keeps brackets and keys in order. It
 * is here and not from a library so that an embedded database needs none.
 */
public final class JsonWriter {
  private static final int CHUNK = 8 << 10;

  private final StringBuilder out = new StringBuilder();
  private final Consumer<String> sink;
  private boolean needsComma;

  /** Hands the text to a sink in chunks; {@link #flush} gives the last. */
  public JsonWriter(Consumer<String> sink) {
    this.sink = sink;
  }

  /** Returns all that some code writes. */
  public static String text(Consumer<JsonWriter> content) {
    StringBuilder text = new StringBuilder();
    JsonWriter writer = new JsonWriter(text::append);
    content.accept(writer);
    writer.flush();
    return text.toString();
  }

  /** Returns whether a character is a control, a line separator or changes the text's direction. */
  public static boolean isControl(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }

  public JsonWriter beginObject() {
    return open('{');
  }

  public JsonWriter endObject() {
    return close('}');
  }

  public JsonWriter beginArray() {
    return open('[');
  }

  public JsonWriter endArray() {
    return close(']');
  }

  /** Writes the key of the next value. */
  public JsonWriter key(String key) {
    value(key);
    out.append(':');
    needsComma = false;
    return this;
  }

  /** Writes a string, with nothing in it that a terminal would obey; or null. */
  public JsonWriter value(@Nullable String text) {
    if (text == null) {
      return bare("null");
    }
    next().append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int simple = c < ' ' || c == '"' || c == '\\' ? "\"\\\n\r\t".indexOf(c) : -1;
      if (simple >= 0) {
        out.append('\\').append("\"\\nrt".charAt(simple));
      } else if (isControl(c)) {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        out.append(c);
      }
    }
    out.append('"');
    return this;
  }

  public JsonWriter value(long number) {
    next().append(number);
    return this;
  }

  /** Writes a number. NaN and the infinities, for which JSON has none, become strings. */
  public JsonWriter value(double number) {
    return spelled(ValueText.format(number), Double.isFinite(number));
  }

  public JsonWriter value(boolean truth) {
    return bare(Boolean.toString(truth));
  }

  /** Writes an array of strings. */
  public JsonWriter values(Iterable<String> texts) {
    beginArray();
    texts.forEach(this::value);
    return endArray();
  }

  /** Writes a cell; a TIMESTAMP is its ticks. */
  public JsonWriter cell(Cells cells, int row) {
    DataType type = cells.type();
    if (cells.isNull(row)) {
      return bare("null");
    } else if (type.isBytes()) {
      return value(ValueText.format(type, cells.bytes(row)));
    }
    boolean isBare =
        type == DataType.BOOLEAN
            || type == DataType.TIMESTAMP
            || (type.isNumeric() && Double.isFinite(cells.getDouble(row)));
    return spelled(ValueText.format(type, cells.bits(row)), isBare);
  }

  /** Writes a text as a string, or as it is if it already spells a number, a truth or null. */
  public JsonWriter spelled(String text, boolean isBare) {
    return isBare ? bare(text) : value(text);
  }

  /** Ends a document with a line feed; another may follow. */
  public JsonWriter endLine() {
    out.append('\n');
    needsComma = false;
    return this;
  }

  /** Hands over what is still held. */
  public void flush() {
    String text = out.toString();
    out.setLength(0);
    sink.accept(text);
  }

  private JsonWriter bare(String text) {
    next().append(text);
    return this;
  }

  private JsonWriter open(char bracket) {
    next().append(bracket);
    needsComma = false;
    return this;
  }

  private JsonWriter close(char bracket) {
    out.append(bracket);
    needsComma = true;
    return this;
  }

  private StringBuilder next() {
    if (out.length() >= CHUNK) {
      flush();
    }
    if (needsComma) {
      out.append(',');
    }
    needsComma = true;
    return out;
  }
}
