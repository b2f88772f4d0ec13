package io.infill.cli.folder;

import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.engine.FolderCheck;
import io.infill.files.report.Printable;
import io.infill.files.report.Words;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.LongFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Verifies every byte of a folder. */
@Command(
    name = "check",
    description = "Verify every file of a database, and repair it if asked.",
    footer = "%nThe status is 0 if the folder is sound, or has been repaired.")
public final class CheckCommand implements Callable<Integer> {
  private final Console console;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "The database folder.")
  private Path folder = Path.of("");

  @Option(
      names = "--repair",
      description = "Set damaged files aside as *.damaged, and keep their intact parts.")
  private boolean repair;

  @Mixin private TimeOptions times = new TimeOptions();

  /** Makes the command. */
  public CheckCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    DataOptions.requireDatabase(folder);
    FolderCheck check = repair ? FolderCheck.repair(folder) : FolderCheck.run(folder);
    LongFunction<String> time = times.spelling(check.precision());
    for (FolderCheck.Problem problem : check.problems()) {
      say((problem.repaired() ? "repaired: " : "damaged: ") + problem.cause());
      for (FolderCheck.Loss loss : problem.losses()) {
        say(
            "  affects %s from %s to %s"
                .formatted(loss.series(), time.apply(loss.from()), time.apply(loss.to())));
      }
    }
    long left = check.problems().stream().filter(problem -> !problem.repaired()).count();
    String joint = check.problems().isEmpty() ? " and " : "; the undamaged ones hold ";
    String read = Words.count(check.files(), "file") + joint + Words.count(check.points(), "point");
    say("Read " + read + ". " + verdict(check.problems().size(), left));
    return left == 0 ? ExitStatus.OK : ExitStatus.FAILED;
  }

  private String verdict(int problems, long left) {
    if (problems == 0) {
      return "All is sound.";
    } else if (left == 0) {
      return "Repaired "
          + Words.count(problems, "problem")
          + "; damaged files are set aside as *.damaged.";
    }
    return repair
        ? "Could not repair " + Words.count(left, "problem") + "; restore a snapshot."
        : "Found " + Words.count(left, "problem") + "; --repair sets damaged files aside.";
  }

  private void say(String line) {
    console.out().println(Printable.line(line));
  }
}
