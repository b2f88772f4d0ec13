package io.infill.benchmark.store;

/** A reader of plain arrays, whose answers are the right ones. */
public interface Judge extends Reader {
  @Override
  double previous(int series, long time);

  @Override
  double linear(int series, long time);
}
