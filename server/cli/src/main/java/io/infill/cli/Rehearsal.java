package io.infill.cli;

import io.infill.cli.console.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Runs the commonest commands once, so that the launcher can archive the classes that they load.
 */
final class Rehearsal {
  private static final String STATEMENTS =
      """
      insert into root.a.b(time, s) values (0, 0.5), (9, 2); flush;
      select s from root.a.b where time = 1970-01-01T00:00:00.005Z fill(linear);
      select avg(s) from root.a.* group by ([0, 9), 2ms) fill(previous); show timeseries""";

  private Rehearsal() {}

  /** Works in a new folder of the given name, which the caller removes. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectory(Path.of(arguments[0]));
    StringBuilder rows = new StringBuilder("time,s,t\n");
    for (int second = 10; second < 60; second++) {
      rows.append("2024-01-01 00:00:").append(second).append(",0.5,-9999\n");
    }
    String file = Files.writeString(folder.resolve("rows.csv"), rows).toString();
    String data = "--data=" + folder.resolve("db");
    Console console = Console.system();
    System.exit(
        InfillCommand.run(console, "import", data, "--device=root.a.c", file)
            | InfillCommand.run(console, "sql", data, "-e", STATEMENTS)
            | InfillCommand.run(console, "fill", file, "--every=5s"));
  }
}
