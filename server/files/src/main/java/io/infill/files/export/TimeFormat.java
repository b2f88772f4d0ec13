package io.infill.files.export;

import io.infill.engine.TimePrecision;
import io.infill.fill.text.TimeText;
import java.time.ZoneId;

/** How times are printed. */
public enum TimeFormat {
  ISO,
  EPOCH;

  /** Spells a time. */
  public String spell(long time, TimePrecision precision, ZoneId zone) {
    return this == EPOCH ? Long.toString(time) : TimeText.format(time, precision, zone);
  }
}
