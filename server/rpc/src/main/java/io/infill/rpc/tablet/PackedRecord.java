package io.infill.rpc.tablet;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.WriteBatch;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.PlainValues;
import io.infill.service.write.Malformed;
import io.infill.service.write.TimeGuard;
import io.infill.service.write.TypedPoints;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;

/**
 * One row, still in the frame that brought it.
 *
 * @param values for each measurement, a type byte and a plain value
 */
public record PackedRecord(String device, long time, List<String> measurements, ByteBuffer values)
    implements TypedPoints {
  private static final byte NULL = (byte) 0xfe;

  @Override
  public long[] times() {
    return new long[] {time};
  }

  /** Where the bytes are malformed, it takes every measurement from there on to have a value. */
  @Override
  public void forEach(ObjLongConsumer<String> visitor) {
    ByteBuffer in = values.slice();
    for (String name : measurements) {
      if (!in.hasRemaining() || in.get(in.position()) != NULL) {
        visitor.accept(name, time);
      }
      try {
        PlainValues.take(in, size(in));
      } catch (BufferUnderflowException | IndexOutOfBoundsException | InfillException malformed) {
        in.position(in.limit());
      }
    }
  }

  @Override
  public void addTo(WriteBatch batch, TimeGuard guard) {
    guard.check(time);
    WriteBatch.Row row = batch.row(device, time);
    int start = values.position();
    try {
      for (int i = 0; i < measurements.size(); i++) {
        byte code = values.get();
        if (code == NULL) {
          continue;
        }
        DataType type = Codes.type(code);
        if (type.isBytes()) {
          row.addBytes(measurements.get(i), type, PlainValues.readBytes(values));
        } else {
          row.addBits(measurements.get(i), type, PlainValues.readBits(values, type));
        }
      }
      Malformed.unless(!values.hasRemaining(), "there are more values than measurements");
    } catch (BufferUnderflowException e) {
      throw Malformed.because("there are fewer values than measurements", e);
    } finally {
      values.position(start);
    }
  }

  @Override
  public List<PackedRecord> split(InfillException failure) {
    boolean ofOneValue =
        failure.kind() == InfillException.Kind.TYPE_MISMATCH
            || failure.kind() == InfillException.Kind.ILLEGAL_PATH;
    List<PackedRecord> parts = new ArrayList<>();
    if (!ofOneValue || measurements.size() < 2) {
      return parts;
    }
    ByteBuffer in = values.slice();
    try {
      for (String name : measurements) {
        parts.add(new PackedRecord(device, time, List.of(name), PlainValues.take(in, size(in))));
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException | InfillException malformed) {
      return List.of();
    }
    return parts;
  }

  /** Returns the bytes of the next value, with its type. */
  private static long size(ByteBuffer in) {
    byte code = in.get(in.position());
    if (code == NULL) {
      return 1;
    }
    DataType type = Codes.type(code);
    return 1L + Codes.width(type) + (type.isBytes() ? in.getInt(in.position() + 1) : 0);
  }
}
