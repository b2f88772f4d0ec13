package io.infill.tsfile.value;

import org.jspecify.annotations.Nullable;

/**
 * The points on either side of a time, as a reusable buffer: the latest at or before it and the
 * earliest after it. A side's fields mean something only while its flag is set.
 */
public final class Neighbours {
  public boolean hasPrevious;
  public long previousTime;
  public long previousValue;
  public byte @Nullable [] previousText;

  public boolean hasNext;
  public long nextTime;
  public long nextValue;
  public byte @Nullable [] nextText;
}
