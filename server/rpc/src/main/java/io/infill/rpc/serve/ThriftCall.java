package io.infill.rpc.serve;

import io.infill.engine.InfillException;
import io.infill.rpc.idl.Status;
import io.infill.rpc.tablet.RecordBatches;
import io.infill.rpc.wire.Envelope;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TBase;
import org.apache.thrift.TException;
import org.apache.thrift.TFieldIdEnum;
import org.apache.thrift.TSerializable;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.jspecify.annotations.Nullable;

/**
 * One method of the protocol.
 *
 * @param handler reads the arguments and gives the result: a struct, or a Long
 * @param refusal puts a status in the shape of the result
 */
record ThriftCall(Handler handler, Function<Status, TSerializable> refusal) {
  /** The work of a call. */
  interface Handler {
    Object handle(Peer peer, Envelope in) throws TException;
  }

  /** How a call's arguments are laid out. */
  enum Arguments {
    /** One struct. */
    STRUCT,

    /**
     * One struct that names a result. Its session id is not checked, as Python's client sends
     * another number there. A connection can reach only its own results all the same.
     */
    OF_RESULT,

    /** Plain arguments, which are laid out as the fields of a struct are. */
    PLAIN
  }

  /** Returns a call whose first field must be the id of its own connection's session. */
  static <Q extends TBase<Q, F>, F extends TFieldIdEnum> ThriftCall inSession(
      Supplier<Q> blank,
      Arguments arguments,
      BiFunction<ClientSession, Q, Object> work,
      Function<Status, TSerializable> refusal) {
    Handler handler =
        (peer, in) -> {
          Q request = blank.get();
          if (arguments != Arguments.PLAIN) {
            in.unwrap(Envelope.ARGUMENT, request);
          } else {
            request.read(in);
          }
          ClientSession session = peer.session();
          if (session == null
              || (arguments != Arguments.OF_RESULT
                  && !request.getFieldValue(request.fieldForId(1)).equals(session.id))) {
            return refusal.apply(peer.notLoggedIn());
          }
          return work.apply(session, request);
        };
    return new ThriftCall(handler, refusal);
  }

  /** Returns a call that takes records, and gives a status. */
  static ThriftCall withRecords(BiFunction<ClientSession, RecordBatches, Object> work) {
    Handler handler =
        (peer, in) -> {
          RecordBatches records = new RecordBatches(in);
          ClientSession session = peer.session();
          return session == null || session.id != records.sessionId()
              ? peer.notLoggedIn()
              : work.apply(session, records);
        };
    return new ThriftCall(handler, status -> status);
  }

  /** Returns a call that has no arguments, but needs a login. */
  static ThriftCall afterLogin(Function<ClientSession, Object> work) {
    Handler handler =
        (peer, in) -> {
          ClientSession session = peer.session();
          return session == null ? asException(peer.notLoggedIn()) : work.apply(session);
        };
    return new ThriftCall(handler, ThriftCall::asException);
  }

  /** The refusal of a call whose result has no place for a status. */
  static TSerializable asException(Status status) {
    return new TApplicationException(status.code + ": " + status.message);
  }

  /** Writes the reply to a message. Only malformed bytes make it throw. */
  void answer(Peer peer, TMessage header, Envelope in, @Nullable InfillException refused)
      throws TException {
    Object result;
    try {
      if (refused != null) {
        throw refused;
      }
      result = handler.handle(peer, in);
    } catch (RuntimeException | Error e) {
      result = refusal.apply(Outcome.of(peer.generation(), e));
    }
    TMessage reply = new TMessage(header.name, TMessageType.REPLY, header.seqid);
    if (result instanceof TApplicationException exception) {
      TMessage failure = new TMessage(header.name, TMessageType.EXCEPTION, header.seqid);
      in.answer().writeBare(failure, exception);
    } else if (result instanceof Long number) {
      in.answer().wrap(reply, Envelope.RESULT, number);
    } else {
      in.answer().wrap(reply, Envelope.RESULT, (TSerializable) result);
    }
  }
}
