package io.infill.rpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import io.infill.service.write.RecentNames;
import io.infill.sql.SqlExecutor;
import java.nio.ByteBuffer;
import org.apache.thrift.TException;
import org.apache.thrift.TSerializable;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TCompactProtocol;
import org.apache.thrift.protocol.TField;
import org.apache.thrift.protocol.TList;
import org.apache.thrift.protocol.TMap;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TProtocolDecorator;
import org.apache.thrift.protocol.TProtocolException;
import org.apache.thrift.protocol.TStruct;
import org.apache.thrift.protocol.TType;
import org.jspecify.annotations.Nullable;

/**
 * One message and its answer, in the protocol that the message came in. Thrift wraps a call's
 * argument, or its result, in a struct of one field; this class reads and writes that wrapping.
 */
public final class Envelope extends TProtocolDecorator {
  /** The most entries in all the lists and maps of one message. Each costs an object. */
  public static final int MAX_ENTRIES = 8 << 20;

  /** The field of a call that holds its request. */
  public static final short ARGUMENT = 1;

  /** The field of a reply that holds its result. */
  public static final short RESULT = 0;

  private static final int MAX_TEXT = SqlExecutor.MAX_STATEMENT_LENGTH;
  private static final byte BINARY = (byte) 0x80;
  private static final byte COMPACT = (byte) 0x82;
  private static final TStruct WRAPPER = new TStruct("");

  private final Frames frames;
  private final boolean compact;
  private @Nullable RecentNames names;
  private long entries;

  /** Starts a message in the binary or the compact protocol. */
  public Envelope(Frames frames, boolean compact) {
    super(compact ? new TCompactProtocol(frames) : new TBinaryProtocol(frames, true, true));
    this.frames = frames;
    this.compact = compact;
  }

  /** Opens the frame in hand, whose first byte tells its protocol. */
  public static Envelope of(Frames frames) throws TException {
    frames.checkReadBytesAvailable(1);
    byte first = frames.getBuffer()[frames.getBufferPosition()];
    if (first != BINARY && first != COMPACT) {
      throw new TProtocolException("The frame holds no Thrift message");
    }
    return new Envelope(frames, first == COMPACT);
  }

  /** Returns an envelope for the answer; reading may have stopped halfway through this one. */
  public Envelope answer() {
    return new Envelope(frames, compact);
  }

  /** Reads a wrapped struct. */
  public void unwrap(short id, TSerializable into) throws TException {
    enter(id);
    into.read(this);
  }

  /** Reads up to the start of a wrapped struct. */
  public void enter(short id) throws TException {
    readStructBegin();
    TField field = readFieldBegin();
    if (field.id != id || field.type != TType.STRUCT) {
      throw new TProtocolException("The message lacks its struct");
    }
  }

  /** Writes a message that wraps a struct. */
  public void wrap(TMessage header, short id, TSerializable struct) throws TException {
    begin(header, id, TType.STRUCT);
    struct.write(this);
    end();
  }

  /** Writes a message that wraps a number. */
  public void wrap(TMessage header, short id, long number) throws TException {
    begin(header, id, TType.I64);
    writeI64(number);
    end();
  }

  /** Writes a message that is a struct: plain arguments, or an exception. */
  public void writeBare(TMessage header, TSerializable struct) throws TException {
    writeMessageBegin(header);
    struct.write(this);
    writeMessageEnd();
  }

  private void begin(TMessage header, short id, byte type) throws TException {
    writeMessageBegin(header);
    writeStructBegin(WRAPPER);
    writeFieldBegin(new TField("", type, id));
  }

  private void end() throws TException {
    writeFieldEnd();
    writeFieldStop();
    writeStructEnd();
    writeMessageEnd();
  }

  /** Returns the frame that is being read. */
  public Frames frames() {
    return frames;
  }

  /** Makes the texts that repeat in this message, and in earlier ones, the same strings. */
  public Envelope sharing(RecentNames known) {
    names = known;
    return this;
  }

  /** Checks a text's length before it is decoded, which would take twice its size again. */
  @Override
  public String readString() throws TException {
    ByteBuffer bytes = readBinary();
    int from = bytes.arrayOffset() + bytes.position();
    int to = from + bytes.remaining();
    if (names == null) {
      return new String(bytes.array(), from, to - from, UTF_8);
    } else if (to - from > MAX_TEXT && characters(bytes.array(), from, to) > MAX_TEXT) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "The statement passes the limit of " + MAX_TEXT + " characters");
    }
    return names.of(bytes.array(), from, to);
  }

  private static int characters(byte[] utf8, int from, int to) {
    int count = 0;
    for (int i = from; i < to; i++) {
      count += (utf8[i] & 0xc0) == 0x80 ? 0 : 1;
    }
    return count;
  }

  @Override
  public TList readListBegin() throws TException {
    TList list = super.readListBegin();
    count(list.size);
    return list;
  }

  @Override
  public TMap readMapBegin() throws TException {
    TMap map = super.readMapBegin();
    count(map.size);
    return map;
  }

  private void count(int size) throws TException {
    frames.checkReadBytesAvailable(size);
    entries += size;
    if (entries > MAX_ENTRIES) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "A request may hold at most " + MAX_ENTRIES + " list entries; send smaller batches");
    }
  }
}
