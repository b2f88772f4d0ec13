package io.infill.cli.console;

/** How a command ends. */
public final class ExitStatus {
  /** All went well. */
  public static final int OK = 0;

  /** A statement, a file or a check failed. */
  public static final int FAILED = 1;

  /** The arguments make no sense. */
  public static final int USAGE = 2;

  /** The reader of the output went away; what a shell reports after SIGPIPE. */
  public static final int CLOSED_PIPE = 141;

  private ExitStatus() {}
}
