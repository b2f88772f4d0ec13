package io.infill.rpc.tablet;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.engine.WriteBatch;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.PlainValues;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;

/** Decodes a record: for each measurement, a type byte and a plain value. */
public final class Records {
  private static final byte NULL = (byte) 0xfe;

  private Records() {}

  /** Adds the values of a record to a row. */
  public static void decode(List<String> measurements, ByteBuffer values, WriteBatch.Row row) {
    ByteBuffer in = values.slice();
    try {
      for (String given : measurements) {
        byte code = in.get();
        if (code == NULL) {
          continue;
        }
        DataType type = Codes.type(code);
        if (type.isBytes()) {
          row.addBytes(measurement(given), type, PlainValues.readBytes(in));
        } else {
          row.addBits(measurement(given), type, PlainValues.readBits(in, type));
        }
      }
    } catch (BufferUnderflowException e) {
      throw Tablet.malformed("there are fewer values than measurements", e);
    }
    Tablet.require(!in.hasRemaining(), "there are more values than measurements");
  }

  /** Returns the plain name of a measurement, which clients back-quote if it is unusual. */
  public static String measurement(String given) {
    if (!given.startsWith("`")) {
      return given;
    }
    SeriesPath path = SeriesPath.parse("root." + given);
    Tablet.require(path.levels().size() == 2, "a measurement has more than one level");
    return path.name();
  }
}
