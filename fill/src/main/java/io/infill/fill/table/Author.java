package io.infill.fill.table;

import io.infill.engine.Database;
import java.time.ZoneId;

/** Whoever changes tables: a session of SQL, or a Java program. */
public interface Author {
  Database database();

  /** Returns the zone of a DEFAULT time that has no offset. */
  ZoneId zone();

  /** Sees each time that is about to be written, and may refuse it by throwing. */
  void checkTime(long time);

  /** Hears of something that a change did, and that may not have been meant. */
  void warn(String warning);
}
