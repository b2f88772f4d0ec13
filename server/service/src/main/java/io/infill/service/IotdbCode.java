package io.infill.service;

import io.infill.engine.InfillException;
import io.infill.fill.table.TableProblem;

/**
 * The status codes of failures, for IoTDB 0.13 and for later clients. Some later clients log in as
 * 0.13 does, so no old code is one that they take for success: 400, or 302 with no failed part.
 */
public enum IotdbCode {
  SEVERAL(506, 302),
  FAILED(411, 301),
  SYNTAX(401, 700),
  SEMANTIC(411, 701),
  ILLEGAL_PATH(315, 509),
  NO_SUCH_PATH(301, 508),
  SERIES_EXISTS(300, 503),
  NO_SUCH_TABLE(301, 550),
  TABLE_EXISTS(300, 551),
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

  private final int oldCode;
  private final int code;

  IotdbCode(int oldCode, int code) {
    this.oldCode = oldCode;
    this.code = code;
  }

  /** Returns the number for 0.13. */
  public int oldCode() {
    return oldCode;
  }

  /** Returns the number from 1.0 on. */
  public int code() {
    return code;
  }

  /** Returns the code of a failure. */
  public static IotdbCode of(InfillException failure) {
    boolean ofTable = failure.getCause() instanceof TableProblem;
    return switch (failure.kind()) {
      case SYNTAX -> SYNTAX;
      case INVALID -> SEMANTIC;
      case ILLEGAL_PATH -> ILLEGAL_PATH;
      case NO_SUCH_SERIES -> ofTable ? NO_SUCH_TABLE : NO_SUCH_PATH;
      case SERIES_EXISTS -> ofTable ? TABLE_EXISTS : SERIES_EXISTS;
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
