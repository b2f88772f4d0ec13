package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.fill.text.JsonWriter;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.http.serve.Refusal;
import io.infill.sql.Dialect;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** /query, for the two statements of InfluxQL that writers send. */
final class QueryEndpoint implements HttpRoute.Endpoint {
  private static final int MAX_LENGTH = 64 << 10;

  private static final String NAME = "(?:(\\w++)|\"((?:[^\"\\\\]|\\\\.){1,255}+)\")";
  private static final int DATABASE = 1;
  private static final int DURATION = 3;
  private static final int POLICY = 4;

  /** A name takes two groups, bare and quoted. Replicas and shards mean nothing here. */
  private static final Pattern STATEMENT =
      Pattern.compile(
          "\\s*+(?:SHOW\\s++DATABASES|CREATE\\s++DATABASE\\s*+"
              + NAME
              + "(?:\\s*+WITH(?=\\s++\\w)(?:\\s++DURATION\\s++([\\wµ]++))?"
              + "(?:\\s++REPLICATION\\s++\\d++)?(?:\\s++SHARD\\s++DURATION\\s++[\\wµ]++)?"
              + ("(?:\\s++NAME\\s*+" + NAME + ")?)?)\\s*+(?:;\\s*+|$)"),
          Pattern.CASE_INSENSITIVE);

  @Override
  public void serve(Exchange exchange) throws IOException {
    List<MatchResult> statements = parse(text(exchange));
    SqlSession session = exchange.session().setDialect(Dialect.TABLE);
    JsonWriter out = exchange.json().beginObject().key("results").beginArray();
    boolean hasFailed = false;
    for (int id = 0; id < statements.size(); id++) {
      MatchResult statement = statements.get(id);
      String database = name(statement, DATABASE);
      out.beginObject().key("statement_id").value(id);
      if (hasFailed) {
        out.key("error").value("not executed");
      } else if (database.isEmpty()) {
        list(new Tables(session).databases(), out);
      } else if (!create(database, statement.group(DURATION), session)) {
        hasFailed = true;
        out.key("error")
            .value(
                "retention policy conflicts with an existing policy: the database has another TTL,"
                    + " which ALTER DATABASE at /api/v1/sql changes");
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
      String duration = matcher.group(DURATION);
      if (duration != null && duration.chars().allMatch(Character::isDigit)) {
        throw new Refusal(400, "A DURATION needs a unit, as in 30d; or write INF");
      } else if (!WriteEndpoint.isOwnPolicy(name(matcher, POLICY))) {
        throw new Refusal(400, "A database has one retention policy, whose NAME is autogen");
      }
      statements.add(matcher.toMatchResult());
    }
    return statements;
  }

  /** Returns the name that starts at a group, or nothing. */
  private static String name(MatchResult statement, int group) {
    String quoted = statement.group(group + 1);
    return quoted == null
        ? Objects.requireNonNullElse(statement.group(group), "")
        : Pattern.compile("\\\\(.)")
            .matcher(quoted)
            .replaceAll(escape -> escape.group(1).equals("n") ? "\n" : "$1");
  }

  /** Returns false if the database exists with another duration than the one given. */
  private static boolean create(String name, @Nullable String duration, SqlSession session) {
    String ttl = duration == null ? "INF" : duration.replaceAll("[uµ](?!s)", "us");
    session.execute(
        "CREATE DATABASE IF NOT EXISTS \"%s\" WITH (TTL='%s')"
            .formatted(name.replace("\"", "\"\""), ttl));
    return duration == null || new Tables(session).hasTtl(name, ttl);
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
