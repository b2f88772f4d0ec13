package io.infill.cli.folder;

import io.infill.engine.TimePrecision;
import io.infill.files.export.TimeFormat;
import java.time.ZoneId;
import java.util.function.LongFunction;
import picocli.CommandLine.Option;

/** How a command that opens no session prints times. Use as a mixin. */
final class TimeOptions {
  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of times; else this machine's.")
  private ZoneId zone = ZoneId.systemDefault();

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description = "iso (the default) or epoch.")
  private TimeFormat format = TimeFormat.ISO;

  ZoneId zone() {
    return zone;
  }

  LongFunction<String> spelling(TimePrecision precision) {
    return time -> format.spell(time, precision, zone);
  }
}
