package io.infill.tsfile;

/** Encodes points as a {@link Page}. It holds the scratch space, so a writer keeps one. */
final class PageEncoder {
  private final TimeEncoder times;
  private final IntegerEncoder integers;
  private final FloatEncoder floats;
  private final TextEncoder texts;

  PageEncoder(int maxCount) {
    times = new TimeEncoder(maxCount);
    integers = new IntegerEncoder(maxCount);
    floats = new FloatEncoder(maxCount, integers);
    texts = new TextEncoder(maxCount, integers);
  }

  void write(ValueType type, Points points, int from, int to, ByteWriter out) {
    int count = to - from;
    int page = out.extend(Page.HEADER_BYTES);
    int timeEncoding = times.write(points.times, from, count, out);
    int valuesAt = out.size() - page;
    int valueEncoding = Page.INTEGERS;
    int exponent = 0;
    if (type == ValueType.TEXT) {
      valueEncoding = texts.write(points.texts, from, count, out);
    } else if (Values.isFloating(type)) {
      valueEncoding = floats.write(type == ValueType.FLOAT, points.values, from, count, out);
      exponent = floats.exponent();
    } else {
      integers.write(points.values, from, count, out);
    }
    out.setLong(page, Page.header(count, timeEncoding, valueEncoding, exponent, valuesAt));
  }
}
