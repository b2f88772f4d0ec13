package io.infill.rpc.tablet;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException;
import io.infill.rpc.idl.RecordsRequest;
import io.infill.rpc.wire.Envelope;
import io.infill.rpc.wire.Frames;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reader of records against the generated writer, in both of Thrift's protocols. */
class RecordsTest {
  private static final List<List<String>> SHAPES =
      List.of(List.of(), List.of("a"), List.of("a", "b"), List.of("a", "é"), List.of("ab"));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readsWhatWasWrittenAndRefusesDamage(boolean compact) throws Exception {
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 2000; round++) {
      List<PackedRecord> rows = new ArrayList<>();
      for (int left = random.nextInt(20); left > 0; left--) {
        byte[] values = new byte[random.nextInt(9)];
        random.nextBytes(values);
        List<String> shape = SHAPES.get(random.nextInt(SHAPES.size()));
        rows.add(
            new PackedRecord("root.ü" + left, random.nextLong(), shape, ByteBuffer.wrap(values)));
      }
      byte[] frame = frame(rows, compact);
      assertThat(read(frame).rows()).isEqualTo(rows);
      assertThat(read(frame).aligned()).isTrue();

      frame[4 + random.nextInt(frame.length - 4)] = (byte) random.nextInt();
      try {
        read(frame).rows();
      } catch (TException | InfillException expected) {
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  private static byte[] frame(List<PackedRecord> rows, boolean compact) throws Exception {
    RecordsRequest request =
        new RecordsRequest(
            7,
            rows.stream().map(PackedRecord::device).toList(),
            rows.stream().map(PackedRecord::measurements).toList(),
            rows.stream().map(PackedRecord::values).toList(),
            rows.stream().map(PackedRecord::time).toList());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Frames frames = new Frames(InputStream.nullInputStream(), out);
    new Envelope(frames, compact)
        .wrap(new TMessage("m", TMessageType.CALL, 1), Envelope.ARGUMENT, request.setAligned(true));
    frames.send();
    return out.toByteArray();
  }

  private static RecordBatches read(byte[] frame) throws IOException, TException {
    Frames frames = new Frames(new ByteArrayInputStream(frame), OutputStream.nullOutputStream());
    frames.readBody(frames.readLength());
    Envelope in = Envelope.of(frames);
    in.readMessageBegin();
    return new RecordBatches(in);
  }
}
