package io.infill.service.write;

import io.infill.engine.InfillException;
import io.infill.engine.WriteBatch;
import java.util.List;

/** Values for one device, as a client sent them. */
public interface Points {
  String device();

  /** Returns the plain names of the measurements. */
  List<String> measurements();

  /** Adds the values to a batch, and shows each time to a guard. */
  void addTo(WriteBatch batch, TimeGuard guard);

  /** Returns smaller parts, some of which may escape a failure; none if there are no such. */
  List<? extends Points> split(InfillException failure);
}
