package io.infill.fill.request;

/** Opens a {@link Front}. A method of its own would be inherited by the public types. */
public final class Fronts {
  private Fronts() {}

  public static <T> T inner(Front<T> front) {
    return front.inner;
  }
}
