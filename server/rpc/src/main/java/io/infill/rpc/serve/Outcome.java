package io.infill.rpc.serve;

import io.infill.engine.InfillException;
import io.infill.rpc.idl.Status;
import io.infill.rpc.wire.Codes;
import io.infill.sql.SyntaxError;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The status codes of 0.13 and of later clients. They must not be mixed up: one's "failed" is the
 * other's "redirected", which counts as success.
 */
enum Outcome {
  SEVERAL(506, 302),
  FAILED(400, 301),
  SYNTAX(401, 700),
  SEMANTIC(411, 701),
  ILLEGAL_PATH(315, 509),
  NO_SUCH_PATH(301, 508),
  SERIES_EXISTS(300, 503),
  NO_SUCH_DATABASE(322, 500),
  DATABASE_EXISTS(300, 501),
  SCHEMA(303, 507),
  READ_ONLY(502, 600),
  EXPIRED(305, 607),
  BAD_LOGIN(600, 801),
  NOT_LOGGED_IN(601, 802),
  NO_PERMISSION(602, 803),
  UNSUPPORTED(703, 300),
  INTERNAL(500, 305);

  private static final Logger LOG = LoggerFactory.getLogger(Outcome.class);

  private final int oldCode;
  private final int newCode;

  Outcome(int oldCode, int newCode) {
    this.oldCode = oldCode;
    this.newCode = newCode;
  }

  static Status success() {
    return new Status(Codes.SUCCESS);
  }

  Status status(Generation client, InfillException.Kind kind, String message) {
    Status status = new Status(client == Generation.V0 ? oldCode : newCode).setMessage(message);
    return status.setKind(kind.name());
  }

  /** Returns the status for whatever a call threw. */
  static Status of(Generation client, Throwable failure) {
    if (failure instanceof InfillException known) {
      Status status = of(known.kind()).status(client, known.kind(), "" + known.getMessage());
      SyntaxError.of(known).ifPresent(at -> status.setLine(at.line()).setColumn(at.column()));
      return status;
    }
    LOG.error("A call failed", failure);
    if (failure instanceof OutOfMemoryError) {
      return FAILED.status(client, InfillException.Kind.LIMIT, "The server is out of memory");
    }
    return INTERNAL.status(client, InfillException.Kind.IO, "A fault in the server; see its log");
  }

  private static Outcome of(InfillException.Kind kind) {
    return switch (kind) {
      case SYNTAX -> SYNTAX;
      case INVALID -> SEMANTIC;
      case ILLEGAL_PATH -> ILLEGAL_PATH;
      case NO_SUCH_SERIES -> NO_SUCH_PATH;
      case SERIES_EXISTS -> SERIES_EXISTS;
      case NO_SUCH_STORAGE_GROUP -> NO_SUCH_DATABASE;
      case STORAGE_GROUP_EXISTS -> DATABASE_EXISTS;
      case TYPE_MISMATCH -> SCHEMA;
      case EXPIRED -> EXPIRED;
      case READ_ONLY -> READ_ONLY;
      case DENIED -> NO_PERMISSION;
      case UNSUPPORTED -> UNSUPPORTED;
      case CORRUPT, IO -> INTERNAL;
      default -> FAILED;
    };
  }
}
