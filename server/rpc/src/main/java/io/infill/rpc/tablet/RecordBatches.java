package io.infill.rpc.tablet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.rpc.wire.Envelope;
import io.infill.rpc.wire.Frames;
import io.infill.service.write.Ingest;
import io.infill.service.write.Malformed;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TField;
import org.apache.thrift.protocol.TList;
import org.apache.thrift.protocol.TProtocolException;
import org.apache.thrift.protocol.TProtocolUtil;
import org.apache.thrift.protocol.TType;
import org.jspecify.annotations.Nullable;

/**
 * A RecordsRequest or a DeviceRecordsRequest, read without the generated classes: those make a
 * string for every value's name and box every time. Rows nearly always repeat the names of the row
 * before, and one comparison of bytes shows that.
 */
public final class RecordBatches {
  private final Envelope in;
  private long sessionId;
  private boolean aligned;
  private @Nullable String onlyDevice;
  private List<String> devices = List.of();
  private final List<List<String>> names = new ArrayList<>();
  private final List<ByteBuffer> values = new ArrayList<>();
  private long[] times = {};

  /** Reads the argument of a call. */
  public RecordBatches(Envelope in) throws TException {
    this.in = in;
    in.enter(Envelope.ARGUMENT);
    in.readStructBegin();
    int seen = 0;
    for (TField field = in.readFieldBegin();
        field.type != TType.STOP;
        field = in.readFieldBegin()) {
      if (read(field)) {
        seen |= 1 << field.id;
      } else {
        TProtocolUtil.skip(in, field.type);
      }
      in.readFieldEnd();
    }
    if ((seen & 0b111110) != 0b111110) {
      throw new TProtocolException("The records lack a required field");
    }
  }

  private boolean read(TField field) throws TException {
    boolean isList = field.type == TType.LIST;
    if (field.id == 1 && field.type == TType.I64) {
      sessionId = in.readI64();
    } else if (field.id == 2 && field.type == TType.STRING) {
      onlyDevice = in.readString();
    } else if (field.id == 2 && isList) {
      readDevices();
    } else if (field.id == 3 && isList) {
      readNames();
    } else if (field.id == 4 && isList) {
      for (int left = size(TType.STRING); left > 0; left--) {
        values.add(in.readBinary());
      }
    } else if (field.id == 5 && isList) {
      times = new long[size(TType.I64)];
      for (int i = 0; i < times.length; i++) {
        times[i] = in.readI64();
      }
    } else if (field.id == 6 && field.type == TType.BOOL) {
      aligned = in.readBool();
    } else {
      return false;
    }
    return true;
  }

  private int size(byte of) throws TException {
    TList list = in.readListBegin();
    if (list.size > 0 && list.elemType != of) {
      throw new TProtocolException("A list of the records has the wrong type");
    }
    return list.size;
  }

  private void readDevices() throws TException {
    String[] all = new String[size(TType.STRING)];
    for (int i = 0; i < all.length; i++) {
      ByteBuffer name = in.readBinary();
      all[i] =
          new String(name.array(), name.arrayOffset() + name.position(), name.remaining(), UTF_8);
    }
    devices = Arrays.asList(all);
  }

  private void readNames() throws TException {
    Frames frames = in.frames();
    byte[] bytes = frames.getBuffer();
    List<String> previous = List.of();
    int start = 0;
    int length = 0;
    for (int left = size(TType.LIST); left > 0; left--) {
      int at = frames.getBufferPosition();
      if (length > 0
          && length <= frames.getBytesRemainingInBuffer()
          && Arrays.equals(bytes, start, start + length, bytes, at, at + length)) {
        frames.consumeBuffer(length);
      } else {
        String[] row = new String[size(TType.STRING)];
        for (int i = 0; i < row.length; i++) {
          row[i] = Ingest.measurement(in.readString());
        }
        previous = Arrays.asList(row);
        start = at;
        length = frames.getBufferPosition() - at;
      }
      names.add(previous);
    }
  }

  public long sessionId() {
    return sessionId;
  }

  public boolean aligned() {
    return aligned;
  }

  /** Returns the rows, which are valid until the next frame is read. */
  public List<PackedRecord> rows() {
    int count = times.length;
    List<String> owners = onlyDevice == null ? devices : Collections.nCopies(count, onlyDevice);
    Malformed.unless(
        owners.size() == count && names.size() == count && values.size() == count,
        "the lists of a request must be equally long");
    PackedRecord[] rows = new PackedRecord[count];
    Arrays.setAll(
        rows, i -> new PackedRecord(owners.get(i), times[i], names.get(i), values.get(i)));
    return Arrays.asList(rows);
  }
}
