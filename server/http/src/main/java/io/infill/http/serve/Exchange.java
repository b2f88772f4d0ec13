package io.infill.http.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.settings.SettingValues;
import io.infill.fill.text.JsonWriter;
import io.infill.service.Service;
import io.infill.service.Service.Manner;
import io.infill.service.request.Admission;
import io.infill.service.users.Account;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Task;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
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
public final class Exchange implements AutoCloseable {
  /** The media type of JSON. */
  public static final String JSON = "application/json";

  private static final int HELD_BYTES = 64 << 10;
  private static final int MOST_IN_HEADER = 500;

  /** A shorter request is not worth a look at its connection. */
  private static final long UNWATCHED_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final Request request;
  private final Response response;
  private final Service service;
  private final int maxBody;
  private final Lookout lookout;
  private final Admission.Claim claim;
  private final long start = System.nanoTime();
  private final ByteArrayOutputStream held = new ByteArrayOutputStream();
  private final List<Runnable> stops = new CopyOnWriteArrayList<>();
  private @Nullable Account account;
  private @Nullable JsonWriter json;
  private @Nullable Duration timeout;
  private long workStart = start;
  private volatile boolean cancelled;

  Exchange(Request request, Response response, Service service, int maxBody) {
    this.request = request;
    this.response = response;
    this.service = service;
    this.maxBody = maxBody;
    lookout = new Lookout(request.getConnectionMetaData().getConnection().getEndPoint());
    claim = service.admission().claim(lookout::drop);
    if (request.getLength() <= 0 && header("Transfer-Encoding").isEmpty()) {
      lookout.begin();
    }
    // A long query is not an idle connection.
    request.addIdleTimeoutListener(idle -> false);
    request.addFailureListener(failure -> cancel());
  }

  /** Returns the path, decoded. */
  public String path() {
    return Request.getPathInContext(request);
  }

  /** Returns whether the request came over TLS. */
  public boolean isSecure() {
    return request.isSecure();
  }

  /** Returns a header of the request, or nothing. */
  public String header(String name) {
    return Objects.requireNonNullElse(request.getHeaders().get(name), "");
  }

  /** Returns what follows a scheme in the Authorization header, or nothing. */
  public String authorization(String scheme) {
    String header = header("Authorization");
    boolean matches = header.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1);
    return matches ? header.substring(scheme.length()).strip() : "";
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

  /** Reads the whole body, unpacked. */
  public Bytes bytes() throws IOException {
    Bytes body = new RequestBody(request, service.admission(), claim, maxBody).read();
    lookout.begin();
    workStart = System.nanoTime();
    return body;
  }

  /** Reads the whole body, which must be UTF-8. */
  public String body() throws IOException {
    Bytes bytes = bytes();
    String text = new String(bytes.array(), 0, bytes.length(), UTF_8);
    try {
      if (text.indexOf('\uFFFD') >= 0) {
        text =
            UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.array(), 0, bytes.length())).toString();
      }
    } catch (CharacterCodingException e) {
      throw new Refusal(HttpStatus.BAD_REQUEST_400, "The body is not UTF-8 text");
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Checks a password, and returns its account. */
  public Account logIn(String user, String password) {
    try {
      return service.logIn(user, password, Request.getRemoteAddr(request));
    } catch (InfillException e) {
      String why = String.valueOf(e.getMessage());
      throw switch (e.kind()) {
        case DENIED -> new Refusal(HttpStatus.UNAUTHORIZED_401, why);
        case LIMIT -> new Refusal(HttpStatus.TOO_MANY_REQUESTS_429, why);
        default -> e;
      };
    }
  }

  void setAccount(Account loggedIn) {
    account = loggedIn;
  }

  /** Returns who sent a request that needs a login. */
  public Account account() {
    return Objects.requireNonNull(account);
  }

  /** Returns a session with the sender's rights, which obeys this request's timeout and end. */
  public SqlSession session() {
    return session(Manner.AS_SET);
  }

  /** Does the same for a client that expects some of IoTDB's manner. */
  public SqlSession session(Manner manner) {
    SqlSession session = service.session(account(), manner).setTimeout(timeout);
    onCancel(session::cancel);
    return session;
  }

  /** Starts work that is no statement, under the same limits as one. */
  public Task task(String what) {
    Task task = new Task(session(), what);
    onCancel(task::cancel);
    return task;
  }

  /** Parses a body as JSON, once there is room for its tree, which is many times its size. */
  public JsonNode parse(String body) {
    claim.work(4L * body.length());
    return Json.parse(body);
  }

  /** Tells which statement the body held, before it is run. */
  public void willRun(String statement) {
    claim.leaveTo(statement, () -> {});
  }

  /** Sets how long the work may take, as in "30s". It can only shorten {@code query_timeout}. */
  public void setTimeout(String text) {
    try {
      Duration most = service.database().settings().queryTimeout().orElse(null);
      timeout =
          SettingValues.duration(SettingValues.normalize(text))
              .filter(asked -> most == null || asked.compareTo(most) < 0)
              .orElse(null);
    } catch (IllegalArgumentException e) {
      throw new InfillException(Kind.INVALID, "timeout must be " + e.getMessage(), e);
    }
  }

  /** Fails if the answer is no longer wanted, or its time is up. Long loops call it. */
  public void check() {
    if (cancelled) {
      throw new InfillException(Kind.CANCELLED, "The request was cancelled");
    } else if (timeout != null && timeout.minusNanos(System.nanoTime() - workStart).isNegative()) {
      throw new InfillException(
          Kind.TIMEOUT, "The request passed its timeout of " + timeout.toMillis() + " ms");
    }
  }

  /** Adds a way to stop this request's work; another thread may call it, and more than once. */
  public void onCancel(Runnable stop) {
    stops.add(stop);
  }

  void cancel() {
    cancelled = true;
    stops.forEach(Runnable::run);
  }

  /** Called often, by another thread. It cancels again, as a statement may have begun since. */
  void watch() {
    if (cancelled || (System.nanoTime() - start > UNWATCHED_NANOS && lookout.isHungUp())) {
      cancel();
    }
  }

  /** Sets the status of the answer, which is 200 otherwise. */
  public void setStatus(int status) {
    response.setStatus(status);
  }

  /** Sets a header of the answer. */
  public void setHeader(String name, String value) {
    response.getHeaders().put(name, value);
  }

  /** Puts warnings in a header, for an answer whose body has no place for them. */
  public void warn(List<String> warnings) {
    if (!warnings.isEmpty()) {
      // Warnings quote users' names, which must not become more headers.
      String all = String.join("\n", warnings);
      String shown = all.substring(0, Math.min(all.length(), MOST_IN_HEADER));
      setHeader("Infill-Warnings", URLEncoder.encode(shown, UTF_8).replace("+", "%20"));
    }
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

  /** Starts an answer in JSON, which ends when the endpoint does. */
  public JsonWriter json() {
    OutputStream out = answer(JSON);
    json =
        new JsonWriter(
            text -> {
              try {
                out.write(text.getBytes(UTF_8));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    return json;
  }

  /** Sends what has been written of the answer so far. */
  public void flush() throws IOException {
    if (json != null) {
      json.flush();
    }
    send(false);
  }

  /** Returns whether the status has gone out, so that a failure can no longer change it. */
  public boolean isUnderWay() {
    return response.isCommitted();
  }

  void finish() throws IOException {
    if (json != null) {
      json.endLine().flush();
    }
    boolean isLast = stopLooking();
    send(true);
    if (isLast) {
      lookout.drop();
    }
  }

  private boolean stopLooking() {
    boolean isLast = lookout.end();
    if (isLast && !isUnderWay()) {
      setHeader("Connection", "close");
    }
    return isLast;
  }

  private void send(boolean last) throws IOException {
    // A client that does not read must not keep other requests waiting.
    claim.close();
    Content.Sink.write(response, last, ByteBuffer.wrap(held.toByteArray()));
    held.reset();
  }

  @Override
  public void close() {
    stopLooking();
    claim.close();
  }
}
