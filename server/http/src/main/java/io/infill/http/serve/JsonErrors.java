package io.infill.http.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.fill.text.JsonWriter;
import java.nio.ByteBuffer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Words every failure as JSON, also those of requests that are not even HTTP. */
public final class JsonErrors implements Request.Handler {
  /** Makes the handler. */
  public JsonErrors() {}

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    send(Protocol.INFILL, new Refusal(status, HttpStatus.getMessage(status)), response, callback);
    return true;
  }

  static void send(Protocol protocol, Refusal refusal, Response response, Callback callback) {
    String body = JsonWriter.text(out -> response.setStatus(protocol.refuse(refusal, out))) + "\n";
    HttpFields.Mutable headers = response.getHeaders();
    headers.put(HttpHeader.CONTENT_TYPE, Exchange.JSON);
    if (response.getStatus() == HttpStatus.UNAUTHORIZED_401 && protocol.challenges()) {
      headers.put(HttpHeader.WWW_AUTHENTICATE, "Basic realm=\"Infill\", charset=UTF-8");
    } else if (response.getStatus() == HttpStatus.SERVICE_UNAVAILABLE_503) {
      headers.put(HttpHeader.RETRY_AFTER, "1");
    }
    response.write(true, ByteBuffer.wrap(body.getBytes(UTF_8)), callback);
  }
}
