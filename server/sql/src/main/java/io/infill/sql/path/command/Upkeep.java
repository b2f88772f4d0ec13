package io.infill.sql.path.command;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.InfillException;
import io.infill.fill.text.ValueText;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/** The statements about a database's files. */
public final class Upkeep {
  private Upkeep() {}

  /** Groups share their files, so all are flushed, whichever are named. */
  public record Flush(List<Integer> groups) implements Statement.Change {
    @Override
    public void apply(Execution run, Arguments args) {
      Databases.named(run.database(), args.paths(groups));
      run.database().flush();
    }
  }

  public record Compact() implements Statement.Change {
    @Override
    public void apply(Execution run, Arguments args) {
      run.database().compact();
    }
  }

  public record Backup(int folder) implements Statement.Change {
    @Override
    public void apply(Execution run, Arguments args) {
      if (run.session().isRemote()) {
        throw new InfillException(
            InfillException.Kind.DENIED,
            "SNAPSHOT writes a folder on the server, so a remote session may not run it;"
                + " run infill snapshot there");
      }
      String name = args.name(folder);
      if (name.isEmpty()) {
        throw invalid("SNAPSHOT needs the name of a folder");
      }
      try {
        run.database().backup(Path.of(name));
      } catch (InvalidPathException e) {
        throw invalid(ValueText.shown(name) + " is not the name of a folder: " + e.getReason());
      }
    }
  }
}
