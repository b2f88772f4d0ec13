package io.infill.files.survey;

/** What a {@link TimeReader} remembers of the previous row of one device. */
public final class Trail {
  boolean hasLocal;
  long localSecond;
  int localNano;
  boolean isDescending;
  boolean hasTurned;

  boolean hasTick;
  long tick;
  long nanosPastTick;
}
