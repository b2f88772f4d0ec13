package io.infill.fill.request;

/**
 * A public type that stands for an inner one, which only {@link Fronts} hands out. So the public
 * type needs no method for Infill's own use.
 *
 * @param <T> the inner type
 */
public abstract class Front<T> {
  final T inner;

  protected Front(T inner) {
    this.inner = inner;
  }
}
