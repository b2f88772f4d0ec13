package io.infill.sql.run;

import io.infill.fill.Rows;
import io.infill.fill.plan.Planned;
import io.infill.fill.rule.Lowering;
import io.infill.sql.syntax.Arguments;

/**
 * A parsed statement of any dialect. It is immutable and shared between sessions; each number in it
 * is the index of a token, which {@link Arguments} turns into a name or a constant.
 */
public sealed interface Statement {
  /** A statement that gives rows and changes nothing. */
  non-sealed interface Read extends Statement {
    Rows read(Execution run, Arguments args);

    /** Returns rows that have its headings, and that have cost nothing yet. */
    default Rows describe(Execution run, Arguments args) {
      return read(run, args);
    }

    /** Returns whether its rows only report what it wrote, so that a caller may do without them. */
    default boolean isReport() {
      return false;
    }
  }

  /** A query that has a plan. */
  interface Planning extends Read {
    Planned plan(Execution run, Arguments args);

    @Override
    default Rows describe(Execution run, Arguments args) {
      Planned query = plan(run, args);
      return Listing.empty(query.columns(), query.hasTime());
    }

    @Override
    default Rows read(Execution run, Arguments args) {
      return Lowering.start(run.context(), plan(run, args));
    }
  }

  /** A statement that gives no rows. */
  non-sealed interface Change extends Statement {
    void apply(Execution run, Arguments args);

    /**
     * Returns whether a read-only session must refuse it; not so if it only changes the session.
     */
    default boolean writes() {
      return true;
    }
  }
}
