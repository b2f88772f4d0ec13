package io.infill.spark;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.io.Directory;
import io.infill.tsfile.Output;
import java.io.Closeable;

/** A folder that refuses every change. */
interface ReadOnlyDirectory extends Directory {
  @Override
  default Output create(String file) {
    throw refusal();
  }

  @Override
  default void rename(String from, String to) {
    throw refusal();
  }

  @Override
  default void delete(String file) {
    throw refusal();
  }

  @Override
  default void sync() {
    throw refusal();
  }

  @Override
  default Closeable lock() {
    throw refusal();
  }

  private InfillException refusal() {
    return new InfillException(Kind.READ_ONLY, name() + " is open read-only");
  }
}
