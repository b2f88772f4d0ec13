package io.infill.http.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.rpc.access.Account;
import io.infill.rpc.shared.HeavyTurns;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Fields;
import org.jspecify.annotations.Nullable;

/**
 * One request and its answer. The answer's start is held back, so a failure can still replace it.
 */
public final class Exchange {
  /** The media type of JSON. */
  public static final String JSON = "application/json";

  private static final int HELD_BYTES = 64 << 10;
  private static final long MAX_BODY_NANOS = TimeUnit.SECONDS.toNanos(120);

  private final Request request;
  private final Response response;
  private final HeavyTurns.Claim claim;
  private final int maxBody;
  private final ByteArrayOutputStream held = new ByteArrayOutputStream();
  private @Nullable Account account;
  private volatile Runnable onCancel = () -> {};
  private volatile boolean cancelled;

  Exchange(Request request, Response response, HeavyTurns.Claim claim, int maxBody) {
    this.request = request;
    this.response = response;
    this.claim = claim;
    this.maxBody = maxBody;
    // A long query is not an idle connection.
    request.addIdleTimeoutListener(timeout -> false);
    request.addFailureListener(failure -> cancel());
  }

  void setAccount(Account loggedIn) {
    account = loggedIn;
  }

  /** Returns who sent a request that needs a login. */
  public Account account() {
    return Objects.requireNonNull(account);
  }

  /** Returns the Accept header, or nothing. */
  public String accepted() {
    return Objects.requireNonNullElse(request.getHeaders().get(HttpHeader.ACCEPT), "");
  }

  /** Returns the parameters in the address. */
  public Map<String, String> parameters() {
    Map<String, String> parameters = new HashMap<>();
    try {
      for (Fields.Field field : Request.extractQueryParameters(request, UTF_8)) {
        parameters.put(field.getName(), field.getValue());
      }
    } catch (RuntimeException e) {
      throw new Refusal(HttpStatus.BAD_REQUEST_400, "The parameters of the address are malformed");
    }
    return parameters;
  }

  /** Reads the whole body, which must be UTF-8. */
  public String body() throws IOException {
    String encoding = request.getHeaders().get(HttpHeader.CONTENT_ENCODING);
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw new Refusal(HttpStatus.UNSUPPORTED_MEDIA_TYPE_415, "Content-Encoding is not supported");
    }
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(readBody())).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw new Refusal(HttpStatus.BAD_REQUEST_400, "The body is not UTF-8 text");
    }
  }

  private byte[] readBody() throws IOException {
    admit(request.getLength());
    long start = System.nanoTime();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    InputStream in = Content.Source.asInputStream(request);
    byte[] buffer = new byte[8192];
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      admit((long) body.size() + count);
      body.write(buffer, 0, count);
      if (System.nanoTime() - start > MAX_BODY_NANOS) {
        throw new Refusal(HttpStatus.REQUEST_TIMEOUT_408, "The body took over two minutes");
      }
    }
    return body.toByteArray();
  }

  private void admit(long bytes) {
    if (bytes > maxBody) {
      throw new Refusal(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "The body passes the limit of " + maxBody + " bytes (max_http_body)");
    }
    claim.needs(bytes);
  }

  /** Starts the answer. Closing the stream does nothing; the answer ends when the endpoint does. */
  public OutputStream answer(String mediaType) {
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, mediaType);
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        held.write(bytes, offset, length);
        if (held.size() >= HELD_BYTES) {
          send(false);
        }
      }
    };
  }

  /** Returns whether the status has gone out, so that a failure can no longer change it. */
  public boolean isUnderWay() {
    return response.isCommitted();
  }

  void finish() throws IOException {
    send(true);
  }

  private void send(boolean last) throws IOException {
    Content.Sink.write(response, last, ByteBuffer.wrap(held.toByteArray()));
    held.reset();
  }

  /** Names what stops this request's work; another thread may call it. */
  public void onCancel(Runnable stop) {
    onCancel = stop;
  }

  /** Returns whether the answer is no longer wanted. */
  public boolean isCancelled() {
    return cancelled;
  }

  void cancel() {
    cancelled = true;
    onCancel.run();
  }
}
