package io.infill.sql.run;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.fill.mark.MarkNote;
import io.infill.fill.mark.MarkWrite;
import io.infill.sql.syntax.Arguments;
import java.util.function.BiConsumer;

/**
 * What MARK and UNMARK share in both dialects.
 *
 * @param reason the token of that text
 */
public record MarkVerb(MarkNote.Kind kind, int reason) {
  /** Runs a plan, which is given an attempt of its own each time that it is called. */
  public void apply(Execution run, Arguments args, BiConsumer<Execution, MarkWrite> plan) {
    run.list(args.tokens().statement().text());
    MarkNote.Act act =
        new MarkNote.Act(
            kind, reason == ABSENT ? null : args.name(reason), run.session().caller().user());
    long points =
        MarkWrite.apply(
            run.context(),
            act,
            write -> {
              try (Execution attempt = run.on(write.context().snapshot())) {
                plan.accept(attempt, write);
              }
            });
    if (points == 0 && kind == MarkNote.Kind.BAD) {
      run.session().warn("No point meets the condition, so nothing was marked");
    }
  }

  @Override
  public String toString() {
    return kind == MarkNote.Kind.UNMARK ? "UNMARK" : "MARK " + kind;
  }
}
