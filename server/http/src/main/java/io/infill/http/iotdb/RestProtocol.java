package io.infill.http.iotdb;

import io.infill.fill.text.JsonWriter;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Protocol;
import io.infill.http.serve.Refusal;
import io.infill.service.IotdbCode;
import io.infill.service.users.Account;

/** How IoTDB's REST API words the failures that have an HTTP status of their own. */
final class RestProtocol implements Protocol {
  private static final int ILLEGAL_PARAMETER = 303;
  private static final int NO_LOGIN = 800;

  static void status(JsonWriter out, int code, String message) {
    out.beginObject().key("code").value(code).key("message").value(message).endObject();
  }

  @Override
  public Account identify(Exchange exchange) {
    if (!exchange.header("Authorization").isEmpty() && !credentials(exchange).contains(":")) {
      throw new Refusal(400, howToLogIn());
    }
    return Protocol.super.identify(exchange);
  }

  @Override
  public int refuse(Refusal refusal, JsonWriter out) {
    String message = String.valueOf(refusal.getMessage());
    if (refusal.status() != 401) {
      status(out, refusal.status() < 500 ? ILLEGAL_PARAMETER : IotdbCode.INTERNAL.code(), message);
    } else if (message.equals(howToLogIn())) {
      status(out, NO_LOGIN, "INIT_AUTH_ERROR");
    } else {
      status(out, IotdbCode.BAD_LOGIN.code(), "WRONG_LOGIN_PASSWORD");
    }
    return refusal.status();
  }
}
