package io.infill.sql.path.command;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The fixed phrases with which IoTDB's tools probe a server, in either dialect. They are outside
 * the grammars so that their words need not be keywords.
 */
public final class Probes {
  private static final int MAX_WORDS = 5;
  private static final Pattern CLEAR_CACHE =
      Pattern.compile("CLEAR ((ATTRIBUTE|QUERY|SCHEMA|ALL) )?CACHE( ON (LOCAL|CLUSTER))?");

  /** No cache can be stale, so clearing one has nothing to do. */
  private static final Statement.Change NOTHING = (run, args) -> {};

  private Probes() {}

  /** Returns the statement that some tokens spell, if it is a probe. */
  public static @Nullable Statement match(Tokens tokens) {
    int size = tokens.size();
    while (tokens.kind(size - 1) == TokenKind.SEMICOLON) {
      size--;
    }
    if (size > MAX_WORDS
        || !(tokens.is(0, "SHOW") || tokens.is(0, "LIST") || tokens.is(0, "CLEAR"))) {
      return null;
    }
    StringJoiner words = new StringJoiner(" ");
    for (int i = 0; i < size; i++) {
      words.add(tokens.text(i).toUpperCase(Locale.ROOT));
    }
    String phrase = words.toString();
    return switch (phrase) {
      case "SHOW CLUSTER", "SHOW CLUSTER DETAILS" -> (Statement.Read) Probes::cluster;
      case "SHOW VARIABLES" -> (Statement.Read) Probes::variables;
      case "LIST USER", "LIST USERS" -> (Statement.Read) Probes::users;
      case "SHOW CURRENT_USER" ->
          one("CurrentUser", DataType.TEXT, run -> run.session().caller().user());
      case "SHOW CURRENT_SQL_DIALECT" ->
          one(
              "CurrentSqlDialect",
              DataType.TEXT,
              run -> run.session().prefersTables() ? "TABLE" : "TREE");
      case "SHOW CURRENT_TIMESTAMP" ->
          one("CurrentTimestamp", DataType.INT64, run -> run.database().now());
      default -> CLEAR_CACHE.matcher(phrase).matches() ? NOTHING : null;
    };
  }

  private static Statement.Read one(
      String title, DataType type, Function<Execution, Object> value) {
    return (run, args) ->
        Listing.of(
            List.of(new Column(title, type)),
            List.of(value.apply(run)),
            (each, out) -> out.add(each));
  }

  /** Readiness checks look for a running node of each type; this process is both. */
  private static Rows cluster(Execution run, Arguments args) {
    List<Column> columns = new ArrayList<>(List.of(new Column("NodeID", DataType.INT32)));
    columns.addAll(Listing.texts("NodeType", "Status", "InternalAddress"));
    columns.add(new Column("InternalPort", DataType.INT32));
    columns.addAll(Listing.texts("Version", "BuildInfo"));
    Optional<InetSocketAddress> server = run.session().caller().server();
    String status = run.database().settings().readOnly() ? "ReadOnly" : "Running";
    return Listing.of(
        columns,
        List.of(0, 1),
        (node, out) ->
            out.add(
                node,
                node == 0 ? "ConfigNode" : "DataNode",
                status,
                server.map(InetSocketAddress::getHostString).orElse(null),
                server.map(InetSocketAddress::getPort).orElse(null),
                About.version(),
                "Infill"));
  }

  private static Rows variables(Execution run, Arguments args) {
    Database database = run.database();
    return Listing.of(
        Listing.texts("Variable", "Value"),
        List.of(
            List.of("ClusterName", "Infill"),
            List.of("DataReplicationFactor", "1"),
            List.of("SchemaReplicationFactor", "1"),
            List.of("ReadConsistencyLevel", "strong"),
            List.of("TimestampPrecision", database.precision().symbol())),
        (pair, out) -> out.add(pair.get(0), pair.get(1)));
  }

  private static Rows users(Execution run, Arguments args) {
    List<String> names = run.session().caller().users();
    return Listing.of(
        List.of(new Column("UserId", DataType.INT64), new Column("User", DataType.TEXT)),
        IntStream.range(0, names.size()).boxed().toList(),
        (id, out) -> out.add((long) id, names.get(id)));
  }
}
