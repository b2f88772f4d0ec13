package io.infill.engine;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every failure that Infill reports. The message names the cause and is fit to show a user. */
public final class InfillException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What went wrong. Later releases may add kinds. */
  public enum Kind {
    /** A statement does not parse. */
    SYNTAX,
    /** An argument, a setting or a statement makes no sense. */
    INVALID,
    /** A path is malformed, or clashes with an existing one. */
    ILLEGAL_PATH,
    NO_SUCH_SERIES,
    SERIES_EXISTS,
    NO_SUCH_STORAGE_GROUP,
    STORAGE_GROUP_EXISTS,
    /** A value does not fit the type of its series. */
    TYPE_MISMATCH,
    /** A point is older than its storage group's time to live. */
    EXPIRED,
    /** The database or the session cannot write. */
    READ_ONLY,
    /** Another writer has the folder open. */
    LOCKED,
    /** A file is damaged or missing. */
    CORRUPT,
    /** A file was written by a later release. */
    TOO_NEW,
    /** A file has a format that no release reads any more. */
    TOO_OLD,
    /** The disk or the network failed. */
    IO,
    /** A stated limit was passed. */
    LIMIT,
    CANCELLED,
    TIMEOUT,
    /** The request is understood, but Infill does not do that. */
    UNSUPPORTED,
    /** The login failed, or the user may not do that. */
    DENIED,
    /** The database, snapshot or result has been closed. */
    CLOSED
  }

  private final Kind kind;
  private final @Nullable String file;

  /** Makes a failure with no underlying cause. */
  public InfillException(Kind kind, String message) {
    this(kind, message, null);
  }

  /** Makes a failure. */
  public InfillException(Kind kind, String message, @Nullable Throwable cause) {
    this(kind, message, cause, null);
  }

  /** Makes a failure of a file or folder. */
  public InfillException(
      Kind kind, String message, @Nullable Throwable cause, @Nullable String file) {
    super(message, cause);
    this.kind = kind;
    this.file = file;
  }

  /** Returns what went wrong. */
  public Kind kind() {
    return kind;
  }

  /** Returns the path of the database's file or folder that could not be read or written. */
  public Optional<String> file() {
    return Optional.ofNullable(file);
  }
}
