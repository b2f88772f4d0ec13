package io.infill.http.serve;

import io.infill.engine.InfillException;
import io.infill.service.request.Admission;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A failure with the HTTP status that it is reported under. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(Refusal.class);

  private final int status;

  public Refusal(int status, String message) {
    this(status, message, null);
  }

  private Refusal(int status, String message, @Nullable InfillException cause) {
    super(message, cause, false, false);
    this.status = status;
  }

  /** Returns what to tell a client about anything thrown; an InfillException stays its cause. */
  public static Refusal of(Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return refusal;
    } else if (failure instanceof InfillException known) {
      boolean isBusy = Admission.isOverload(known);
      int status = isBusy ? HttpStatus.SERVICE_UNAVAILABLE_503 : status(known.kind());
      return new Refusal(status, String.valueOf(known.getMessage()), known);
    }
    LOG.error("A request failed", failure);
    return failure instanceof OutOfMemoryError
        ? new Refusal(HttpStatus.SERVICE_UNAVAILABLE_503, "The server is out of memory")
        : new Refusal(HttpStatus.INTERNAL_SERVER_ERROR_500, "A fault in the server; see its log");
  }

  private static int status(InfillException.Kind kind) {
    return switch (kind) {
      case DENIED, READ_ONLY -> HttpStatus.FORBIDDEN_403;
      case CORRUPT, TOO_NEW, TOO_OLD, IO, LOCKED -> HttpStatus.INTERNAL_SERVER_ERROR_500;
      case CANCELLED, TIMEOUT, CLOSED -> HttpStatus.SERVICE_UNAVAILABLE_503;
      default -> HttpStatus.BAD_REQUEST_400;
    };
  }

  public int status() {
    return status;
  }
}
