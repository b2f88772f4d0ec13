package io.infill.sql.table.command;

import io.infill.fill.error.Refusals;
import io.infill.fill.table.DeclaredStep;
import io.infill.fill.text.ValueText;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Ttls;
import io.infill.sql.table.grammar.TableSqlParser.AssignmentsContext;
import io.infill.sql.table.grammar.TableSqlParser.PropertyContext;
import io.infill.sql.table.parse.Reader;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The properties of a table or a database. One that would be disobeyed is refused. */
final class TableOptions {
  private static final String DEFAULT = "DEFAULT";

  private final Execution run;
  private @Nullable String ttl;
  private @Nullable String step;

  TableOptions(Execution run, Reader reader, List<AssignmentsContext> lists) {
    this.run = run;
    for (AssignmentsContext list : lists) {
      for (PropertyContext each : list.property()) {
        String name = reader.name(each.name());
        String value = reader.text(each.value);
        if (name.equalsIgnoreCase("ttl")) {
          ttl = value;
        } else if (name.equalsIgnoreCase("step")) {
          step =
              value.equalsIgnoreCase(DEFAULT)
                  ? ""
                  : DeclaredStep.checked(value, run.database().precision());
        } else if (!(name + "=" + value).equalsIgnoreCase("update_mode=overwrite")) {
          throw Refusals.unsupported("The option " + name + "=" + ValueText.shown(value));
        }
      }
    }
  }

  /** Refuses what only a table can have. */
  TableOptions ofDatabase() {
    if (namesStep()) {
      throw Refusals.unsupported("The option STEP on a database (give it to each table)");
    }
    return this;
  }

  boolean namesStep() {
    return step != null;
  }

  /** Returns the step as a table keeps it. */
  String step() {
    return step == null ? "" : step;
  }

  boolean namesTtl() {
    return ttl != null;
  }

  /** Returns the time to live in ticks. */
  OptionalLong ttl(OptionalLong byDefault) {
    return ttl == null || ttl.equalsIgnoreCase(DEFAULT) ? byDefault : Ttls.parse(ttl, run);
  }
}
