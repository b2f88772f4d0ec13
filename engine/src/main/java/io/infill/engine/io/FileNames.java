package io.infill.engine.io;

import java.util.OptionalLong;

/** What the files in a database folder are called. Any other file there is left alone. */
public final class FileNames {
  public static final String MANIFEST = "MANIFEST";

  /** Where a file is written before it is renamed into place. */
  public static final String SCRATCH = "SCRATCH";

  /** See {@link Ballast}. */
  public static final String BALLAST = "BALLAST";

  /** A server's users. The engine only copies it into backups. */
  public static final String USERS = "users";

  public static final String LOCK = "LOCK";
  public static final String LOCK_GATE = "LOCK.gate";

  /** Far above any number in use, and far enough below the 18 digits that a name may have. */
  public static final long MAX_NUMBER = 1L << 56;

  /** The kinds of file that carry a number. */
  public enum Numbered {
    SEQUENCE(".seq.infill"),
    UNSEQUENCE(".unseq.infill"),
    SCHEMA(".schema"),
    LOG(".wal");

    private static final int DIGITS = 8;

    private final String suffix;

    Numbered(String suffix) {
      this.suffix = suffix;
    }

    public String fileName(long number) {
      String digits = Long.toString(number);
      return "0".repeat(Math.max(0, DIGITS - digits.length())) + digits + suffix;
    }

    /** Returns the number in a name, if the name is of this kind. */
    public OptionalLong numberOf(String file) {
      int digits = file.length() - suffix.length();
      boolean ours =
          file.endsWith(suffix)
              && digits >= DIGITS
              && digits <= 18
              && file.chars().limit(digits).allMatch(c -> c >= '0' && c <= '9');
      return ours ? OptionalLong.of(Long.parseLong(file, 0, digits, 10)) : OptionalLong.empty();
    }
  }

  private FileNames() {}

  public static boolean isNumbered(String file) {
    for (Numbered kind : Numbered.values()) {
      if (kind.numberOf(file).isPresent()) {
        return true;
      }
    }
    return false;
  }
}
