package io.infill.http.console;

import io.infill.http.serve.Exchange;
import io.infill.http.serve.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the page and its files from the jar. */
final class Assets {
  static final String PREFIX = "/console/files/";

  /** Only our own files run, none inline; no script can turn text into markup; no frames. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private static final Pattern NAME = Pattern.compile("(?:uplot/)?\\w[\\w.-]*\\.(js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private Assets() {}

  static void page(Exchange exchange) throws IOException {
    send(exchange, "index.html", "text/html");
  }

  static void file(Exchange exchange) throws IOException {
    Matcher name = NAME.matcher(exchange.path().substring(PREFIX.length()));
    if (!name.matches()) {
      throw missing();
    }
    send(exchange, name.group(), Objects.requireNonNull(TYPES.get(name.group(1))));
  }

  private static void send(Exchange exchange, String name, String type) throws IOException {
    try (InputStream in = Assets.class.getResourceAsStream(name)) {
      if (in == null) {
        throw missing();
      }
      exchange.setHeader("Content-Security-Policy", POLICY);
      exchange.setHeader("Referrer-Policy", "same-origin");
      in.transferTo(exchange.answer(type + "; charset=utf-8"));
    }
  }

  private static Refusal missing() {
    return new Refusal(404, "The console has no such file");
  }
}
