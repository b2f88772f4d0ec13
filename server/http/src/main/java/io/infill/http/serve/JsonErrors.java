package io.infill.http.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.ByteBuffer;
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
    send(new Refusal(status, HttpStatus.getMessage(status)), response, callback);
    return true;
  }

  static void send(Refusal refusal, Response response, Callback callback) {
    response.setStatus(refusal.status());
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, Exchange.JSON);
    String body = JsonNodeFactory.instance.objectNode().put("error", refusal.getMessage()) + "\n";
    response.write(true, ByteBuffer.wrap(body.getBytes(UTF_8)), callback);
  }
}
