package io.infill.rpc.serve;

import io.infill.rpc.idl.Status;
import org.apache.thrift.TException;
import org.apache.thrift.TSerializable;
import org.apache.thrift.protocol.TField;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TStruct;
import org.apache.thrift.protocol.TType;

/**
 * The refusal of a method that we never met. Its result is either a status, or a struct that starts
 * with one. Thrift skips a field of the wrong type, so the first field is written both ways.
 */
record AnyRefusal(Status status) implements TSerializable {
  @Override
  public void write(TProtocol out) throws TException {
    out.writeStructBegin(new TStruct(""));
    out.writeFieldBegin(new TField("", TType.STRUCT, (short) 1));
    status.write(out);
    out.writeFieldEnd();
    out.writeFieldBegin(new TField("", TType.I32, (short) 1));
    out.writeI32(status.code);
    out.writeFieldEnd();
    out.writeFieldBegin(new TField("", TType.STRING, (short) 2));
    out.writeString(status.message);
    out.writeFieldEnd();
    out.writeFieldStop();
    out.writeStructEnd();
  }

  @Override
  public void read(TProtocol in) throws TException {
    throw new TException("A refusal is only ever written");
  }
}
