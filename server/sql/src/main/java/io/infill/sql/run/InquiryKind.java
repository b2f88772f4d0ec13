package io.infill.sql.run;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.silence.Inquiry;
import io.infill.sql.syntax.Tokens;
import java.util.Locale;
import java.util.OptionalLong;

/** What SHOW can ask about when series report, in both dialects. */
public enum InquiryKind {
  GAPS,
  SILENT,
  STEPS;

  /** Returns the question, and refuses a clause that does not go with it. */
  public Inquiry with(OptionalLong longerThan, OptionalLong at, boolean boundsTime) {
    if (longerThan.isPresent() && this == STEPS) {
      throw invalid("SHOW STEPS takes no LONGER THAN");
    } else if (at.isPresent() && this != SILENT) {
      throw invalid(this + " takes no AT; only SHOW SILENT does");
    } else if (boundsTime && this != GAPS) {
      throw invalid(
          this
              + " takes no condition on the time"
              + (this == SILENT ? "; write AT and the time that you ask about" : ""));
    }
    return switch (this) {
      case GAPS -> new Inquiry.Gaps(longerThan);
      case SILENT -> new Inquiry.Silent(at, longerThan);
      case STEPS -> new Inquiry.StepInUse();
    };
  }

  /** Returns the one that a token spells. */
  public static InquiryKind at(Tokens tokens, int token) {
    return valueOf(tokens.text(token).toUpperCase(Locale.ROOT));
  }

  @Override
  public String toString() {
    return "SHOW " + name();
  }
}
