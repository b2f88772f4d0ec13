package io.infill.cli;

import io.infill.cli.console.Console;

/** Starts the {@code infill} command. */
public final class Main {
  private Main() {}

  /** Runs a command on this process's streams, and exits with its status. */
  public static void main(String[] arguments) {
    System.exit(InfillCommand.run(Console.system(), arguments));
  }
}
