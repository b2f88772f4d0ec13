package io.infill.service.write;

import java.util.List;
import java.util.function.ObjLongConsumer;

/** Values for one device, as a client sent them. */
public interface Sent {
  String device();

  /** Returns the plain names of the measurements. */
  List<String> measurements();

  /** Returns the time of each row. */
  long[] times();

  /** Visits the measurement and the time of each value that is not null. */
  void forEach(ObjLongConsumer<String> visitor);

  /** Returns how many values are not null. */
  default long size() {
    long[] count = {0};
    forEach((name, time) -> count[0]++);
    return count[0];
  }
}
