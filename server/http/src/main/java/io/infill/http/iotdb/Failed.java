package io.infill.http.iotdb;

import io.infill.engine.InfillException;
import io.infill.service.IotdbCode;
import java.util.function.Supplier;

/** A failure that IoTDB reports under HTTP status 200, with a code in the body. */
final class Failed extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int code;

  Failed(int code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  /** Reads some fields of a request. IoTDB has no code of its own for a fault in them. */
  static <T> T reading(Supplier<T> fields) {
    try {
      return fields.get();
    } catch (InfillException e) {
      throw new Failed(IotdbCode.INTERNAL.code(), String.valueOf(e.getMessage()));
    }
  }
}
