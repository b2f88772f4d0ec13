package io.infill.service.write;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.WriteBatch;
import java.util.List;
import java.util.Map;

/** Typed values for one device. */
public interface TypedPoints extends Sent {
  /** Adds the values to a batch, and shows each time to a guard. */
  void addTo(WriteBatch batch, TimeGuard guard);

  /** Returns the measurements that have a type and no value. */
  default Map<String, DataType> emptyColumns() {
    return Map.of();
  }

  /** Returns smaller parts, some of which may escape a failure; none if there are no such. */
  List<? extends TypedPoints> split(InfillException failure);
}
