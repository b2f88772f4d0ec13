package io.infill.cli;

import io.infill.cli.console.Console;
import java.util.function.Supplier;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Prints the script that completes commands and options. */
@Command(
    name = "completion",
    description = "Print tab completion for bash and zsh.",
    footer = "%nTo turn it on: source <(infill completion)")
final class CompletionCommand implements Runnable {
  private final Console console;
  private final Supplier<CommandLine> allCommands;

  CompletionCommand(Console console, Supplier<CommandLine> allCommands) {
    this.console = console;
    this.allCommands = allCommands;
  }

  @Override
  public void run() {
    console.out().print(AutoComplete.bash("infill", allCommands.get()));
  }
}
