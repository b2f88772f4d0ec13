package io.infill.cli.backend;

import io.infill.engine.InfillException;
import io.infill.files.store.SqlStore;
import io.infill.fill.Rows;
import io.infill.sql.ScriptStatement;
import java.util.List;
import java.util.Optional;

/**
 * A session on a database, in this process or on a server. For one thread, except {@link #cancel}.
 * Every failure is an {@code InfillException}.
 */
public interface Backend extends SqlStore, AutoCloseable {
  /** Runs a statement of a script, in which a syntax error gives its place in the script. */
  default Optional<Rows> execute(ScriptStatement statement) {
    try {
      return execute(statement.text());
    } catch (InfillException e) {
      throw ErrorPlaces.inScript(e, statement);
    }
  }

  /** Returns what the latest statement warned of. */
  default List<String> warnings() {
    return List.of();
  }

  /** Makes the running statement, or the reading of its rows, fail as CANCELLED. */
  void cancel();

  @Override
  void close();
}
