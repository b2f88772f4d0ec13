package io.infill.fill.over;

import io.infill.engine.DataType;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The functions that need OVER. {@link PartitionCall} computes them. */
public enum WindowFunction {
  ROW_NUMBER(0, DataType.INT64),
  RANK(0, DataType.INT64),
  DENSE_RANK(0, DataType.INT64),
  PERCENT_RANK(0, DataType.DOUBLE),
  CUME_DIST(0, DataType.DOUBLE),
  NTILE(1, DataType.INT64),
  LAG(1, null),
  LEAD(1, null),
  FIRST_VALUE(1, null),
  LAST_VALUE(1, null),
  NTH_VALUE(2, null);

  final int arguments;

  /** Null for that of its first argument. */
  final @Nullable DataType type;

  WindowFunction(int arguments, @Nullable DataType type) {
    this.arguments = arguments;
    this.type = type;
  }

  public String title() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean shifts() {
    return this == LAG || this == LEAD;
  }

  /** Returns whether it takes a value from its frame. */
  boolean picks() {
    return type == null && !shifts();
  }

  boolean needsPeers() {
    return this != ROW_NUMBER && this != NTILE && !shifts();
  }
}
