package io.infill.rpc.client;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.rpc.idl.Status;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.Envelope;
import io.infill.rpc.wire.Frames;
import io.infill.rpc.wire.Link;
import io.infill.sql.SyntaxError;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TException;
import org.apache.thrift.TSerializable;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.jspecify.annotations.Nullable;

/** One connection to a server, on which calls are made one at a time. */
public final class Channel implements AutoCloseable {
  private static final int CONNECT_MILLIS = 30_000;
  private static final int MAX_REPLY_BYTES = 256 << 20;

  private final Socket socket = new Socket();
  private final Link link;
  private int sequence;

  /** Connects. Until {@link #waitForEver}, a silent server is a failure. */
  public Channel(String host, int port, @Nullable SSLContext tls) throws IOException {
    try {
      socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
      socket.setSoTimeout(CONNECT_MILLIS);
      link = new Link(tls == null ? socket : secure(socket, host, tls));
    } catch (IOException e) {
      Link.drop(socket);
      throw e;
    }
  }

  private static Socket secure(Socket plain, String host, SSLContext tls) throws IOException {
    SSLSocket secure =
        (SSLSocket) tls.getSocketFactory().createSocket(plain, host, plain.getPort(), true);
    SSLParameters parameters = secure.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    secure.setSSLParameters(parameters);
    secure.startHandshake();
    return secure;
  }

  /** Lets later calls take as long as they need. */
  public void waitForEver() throws IOException {
    socket.setSoTimeout(0);
  }

  /** Makes a call whose argument and result are structs. The result is valid until the next. */
  public <R extends TSerializable> R call(String method, TSerializable request, R result)
      throws IOException {
    Frames frames = link.frames();
    try {
      TMessage header = new TMessage(method, TMessageType.CALL, ++sequence);
      new Envelope(frames, false).wrap(header, Envelope.ARGUMENT, request);
      frames.send();
      int length = frames.readLength();
      if (length < 0 || length > MAX_REPLY_BYTES) {
        throw new TException("a frame of " + length + " bytes");
      }
      frames.readBody(length);
      Envelope reply = Envelope.of(frames);
      if (reply.readMessageBegin().type == TMessageType.EXCEPTION) {
        throw TApplicationException.readFrom(reply);
      }
      reply.unwrap(Envelope.RESULT, result);
      return result;
    } catch (TException e) {
      throw new IOException("The answer is not that of an Infill server: " + e.getMessage(), e);
    }
  }

  /** Throws the failure that a status stands for, if it does. */
  public static void check(Status status) {
    if (status.code != Codes.SUCCESS) {
      Kind kind =
          Arrays.stream(Kind.values())
              .filter(known -> known.name().equals(status.kind))
              .findFirst()
              .orElse(Kind.INVALID);
      SyntaxError place = status.isSetLine() ? new SyntaxError(status.line, status.column) : null;
      throw new InfillException(kind, String.valueOf(status.message), place);
    }
  }

  /** Returns whether either end has closed the connection. */
  public boolean isHungUp() {
    return link.isHungUp();
  }

  /** Hangs up. Any thread may call it, and a running call then fails. */
  @Override
  public void close() {
    Link.drop(socket);
  }
}
