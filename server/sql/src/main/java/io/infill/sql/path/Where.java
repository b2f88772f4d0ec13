package io.infill.sql.path;

import io.infill.fill.Condition.Comparison;
import java.util.List;

/** A written condition. In each test, {@code subject} is a series or else {@link #TIME}. */
sealed interface Where {
  int TIME = -1;

  /** What a statement without WHERE has. */
  Where NONE = new Junction(true, List.of());

  static boolean isNone(Where where) {
    return where instanceof Junction junction && junction.parts().isEmpty();
  }

  record Junction(boolean all, List<Where> parts) implements Where {}

  record Not(Where negated) implements Where {}

  /** A test of the time or of one series. */
  sealed interface Leaf extends Where {
    int subject();
  }

  record Compare(int subject, Comparison comparison, int constant) implements Leaf {}

  record In(int subject, int list) implements Leaf {}

  record Like(int subject, int pattern) implements Leaf {}

  record IsNull(int subject) implements Leaf {}

  record IsTrue(int subject) implements Leaf {}
}
