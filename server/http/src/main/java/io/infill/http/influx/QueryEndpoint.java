package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.http.serve.Exchange;
import io.infill.http.serve.Refusal;
import io.infill.http.serve.Route;
import io.infill.query.text.JsonWriter;
import io.infill.sql.Dialect;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** /query, for the two statements of InfluxQL that writers send. */
final class QueryEndpoint implements Route.Endpoint {
  private static final int MAX_LENGTH = 64 << 10;

  /** Its groups are a bare name, a quoted name and a duration. */
  private static final Pattern STATEMENT =
      Pattern.compile(
          "\\s*+(?:SHOW\\s++DATABASES"
              + "|CREATE\\s++DATABASE\\s*+(?:(\\w++)|\"((?:[^\"\\\\]|\\\\.){1,255}+)\")"
              + "(?:\\s++WITH\\s++DURATION\\s++(\\w++))?)\\s*+(?:;\\s*+|$)",
          Pattern.CASE_INSENSITIVE);

  @Override
  public void serve(Exchange exchange) throws IOException {
    List<MatchResult> statements = parse(text(exchange));
    SqlSession session = exchange.session().setDialect(Dialect.TABLE);
    JsonWriter out = exchange.json().beginObject().key("results").beginArray();
    for (int id = 0; id < statements.size(); id++) {
      MatchResult statement = statements.get(id);
      out.beginObject().key("statement_id").value(id);
      if (statement.group(1) == null && statement.group(2) == null) {
        list(new Tables(session).databases(), out);
      } else {
        create(statement, session);
      }
      out.endObject();
    }
    out.endArray().endObject();
  }

  private static String text(Exchange exchange) throws IOException {
    for (String pair : exchange.body().split("&", 64)) {
      try {
        if (pair.startsWith("q=")) {
          return URLDecoder.decode(pair.substring("q=".length()), UTF_8);
        }
      } catch (IllegalArgumentException e) {
        throw new Refusal(400, "The form is malformed");
      }
    }
    return exchange.parameters().getOrDefault("q", "");
  }

  private static List<MatchResult> parse(String text) {
    if (text.isBlank() || text.length() > MAX_LENGTH) {
      throw new Refusal(400, "The parameter q must hold 1 to " + MAX_LENGTH + " characters");
    }
    List<MatchResult> statements = new ArrayList<>();
    Matcher matcher = STATEMENT.matcher(text);
    for (int at = 0; at < text.length(); at = matcher.end()) {
      if (!matcher.region(at, text.length()).lookingAt()) {
        throw new Refusal(
            400,
            "Of InfluxQL only SHOW DATABASES and CREATE DATABASE name [WITH DURATION d] are supported; query by SQL at /api/v1/sql");
      }
      statements.add(matcher.toMatchResult());
    }
    return statements;
  }

  private static void create(MatchResult statement, SqlSession session) {
    String name =
        statement.group(1) != null
            ? statement.group(1)
            : Pattern.compile("\\\\(.)")
                .matcher(statement.group(2))
                .replaceAll(escape -> escape.group(1).equals("n") ? "\n" : "$1");
    String ttl = statement.group(3) == null ? "INF" : statement.group(3);
    session.execute(
        "CREATE DATABASE IF NOT EXISTS \"%s\" WITH (TTL='%s')"
            .formatted(name.replace("\"", "\"\""), ttl));
  }

  private static void list(List<String> databases, JsonWriter out) {
    out.key("series").beginArray().beginObject().key("name").value("databases");
    out.key("columns").values(List.of("name"));
    if (!databases.isEmpty()) {
      out.key("values").beginArray();
      databases.forEach(name -> out.values(List.of(name)));
      out.endArray();
    }
    out.endObject().endArray();
  }
}
