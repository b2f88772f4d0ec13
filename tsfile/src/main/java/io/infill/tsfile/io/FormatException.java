package io.infill.tsfile.io;

/** A file cannot be read, because it is damaged or of another format version. */
public final class FormatException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why the file cannot be read. */
  public enum Reason {
    CORRUPT,
    TOO_OLD,
    TOO_NEW
  }

  private final Reason reason;
  private final String file;

  /** Makes an error whose message names the file. */
  public FormatException(Reason reason, String fileName, String detail) {
    super(fileName + " " + describe(reason) + ": " + detail);
    this.reason = reason;
    this.file = fileName;
  }

  public static FormatException corrupt(String fileName, String detail) {
    return new FormatException(Reason.CORRUPT, fileName, detail);
  }

  public static FormatException malformed(String fileName, RuntimeException cause) {
    FormatException error = corrupt(fileName, "a page is malformed");
    error.initCause(cause);
    return error;
  }

  /** Why the file cannot be read. */
  public Reason reason() {
    return reason;
  }

  /** The name of the file. */
  public String file() {
    return file;
  }

  private static String describe(Reason reason) {
    return switch (reason) {
      case CORRUPT -> "is corrupt";
      case TOO_OLD -> "has a format that is too old";
      case TOO_NEW -> "has a newer format than this version can read";
    };
  }
}
