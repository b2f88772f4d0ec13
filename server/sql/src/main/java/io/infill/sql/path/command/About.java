package io.infill.sql.path.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import io.infill.fill.Rows;
import io.infill.fill.function.Catalogue;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** What clients ask about the server itself. */
public enum About implements Statement.Read {
  VERSION,
  FUNCTIONS,
  DATANODES;

  @Override
  public Rows read(Execution run, Arguments args) {
    return switch (this) {
      case VERSION ->
          Listing.of(
              Listing.texts("Version", "BuildInfo"),
              List.of(version()),
              (version, out) -> out.add(version, "Infill"));
      case FUNCTIONS ->
          Listing.of(
              Listing.texts("FunctionName", "FunctionType", "ClassName(UDF)"),
              Catalogue.names(io.infill.fill.function.FunctionEntry.class).stream()
                  .map(name -> name.toUpperCase(Locale.ROOT))
                  .sorted()
                  .toList(),
              (name, out) -> out.add(name, "native", ""));
      // With no node to move to, a client keeps the address that its user gave.
      case DATANODES ->
          Listing.empty(Listing.texts("NodeID", "Status", "RpcAddress", "RpcPort"), false);
    };
  }

  static String version() {
    try (InputStream in = Objects.requireNonNull(About.class.getResourceAsStream("version.txt"))) {
      return new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new InfillException(InfillException.Kind.IO, "The version cannot be read: " + e, e);
    }
  }
}
