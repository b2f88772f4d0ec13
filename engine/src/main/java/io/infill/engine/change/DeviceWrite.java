package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import java.util.function.LongConsumer;

/** Values for named sensors of one device, as a caller gave them. */
interface DeviceWrite {
  String device();

  /** Returns how many values or columns there are. */
  int size();

  String measurement(int index);

  DataType type(int index);

  /** Visits the times of the points of one value or column. */
  void forEachTime(int index, LongConsumer action);

  /** Refuses a type that is not given in the form that the caller chose. */
  static void requireForm(String measurement, DataType type, boolean bytes) {
    if (type.isBytes() != bytes) {
      throw new InfillException(
          Kind.INVALID,
          "%s is %s, which is not given as %s"
              .formatted(measurement, type, bytes ? "bytes" : "bits"));
    }
  }

  /** Refuses bits that are no value of a type. */
  static void requireValue(String measurement, DataType type, long bits) {
    boolean wide = type == DataType.DOUBLE || type.storage() == DataType.INT64;
    if (!wide && bits != (type == DataType.BOOLEAN ? bits & 1 : (int) bits)) {
      throw new InfillException(
          Kind.TYPE_MISMATCH,
          "%s for %s is not a value of type %s".formatted(bits, measurement, type));
    }
  }
}
