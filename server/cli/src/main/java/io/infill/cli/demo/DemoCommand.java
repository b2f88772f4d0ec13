package io.infill.cli.demo;

import io.infill.cli.backend.Backend;
import io.infill.cli.backend.DataOptions;
import io.infill.cli.backend.EmbeddedBackend;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.console.Style;
import io.infill.cli.output.Answer;
import io.infill.cli.output.Printer;
import io.infill.cli.output.SvgPrinter;
import io.infill.cli.output.TablePrinter;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.files.export.TimeFormat;
import io.infill.files.report.Printable;
import io.infill.files.report.Words;
import io.infill.fill.Batch;
import io.infill.fill.Fill;
import io.infill.fill.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A tour that needs no files and no set-up. Every figure in it comes from a real query. */
@Command(name = "demo", description = "See gap filling at work on generated sensor data.")
public final class DemoCommand implements Callable<Integer> {
  private static final String SELECT = "select temp from " + DemoData.DEVICE + "\n";
  private static final String AT = SELECT + "  where time = 2024-05-01T10:30:00 ";
  private static final String STEPS =
      SELECT
          + "  where time >= 2024-05-01T10:00:00 and time <= 2024-05-01T11:00:00\n"
          + "  every 15m fill(previous, 30m)";
  private static final String PLOT =
      SELECT
          + "  where time >= 2024-05-01T05:00:00 and time <= 2024-05-01T19:00:00\n"
          + "  every 12m fill(linear, maxgap 1h)";

  private static final String OFFICE =
      " from "
          + OfficeLoad.DEVICE
          + "\n  where time >= 2024-04-30T00:00:00 and time <= 2024-05-03T00:00:00\n  every 30m ";
  private static final String LINE = "select kw as 'a straight line'" + OFFICE + "fill(linear)";
  private static final String ESTIMATE =
      "select kw as 'an estimate', fill_low(kw), fill_high(kw)" + OFFICE + "fill(estimate)";

  private static final String SILENT =
      "show silent " + SolarRoofs.ALL + ".kw at 2024-05-03T00:00:00";
  private static final String ROOF =
      " from "
          + SolarRoofs.DEAD
          + "\n  where time >= 2024-04-30T00:00:00 and time <= 2024-05-03T00:00:00\n  every 30m ";
  private static final String BY_PEERS = "fill(estimate, peers, ahead 2d)";
  private static final String HELD =
      "select kw as 'the last reading, held'" + ROOF + "fill(previous)";
  private static final String FROM_PEERS =
      "select kw as 'from its neighbours', fill_low(kw), fill_high(kw)" + ROOF + BY_PEERS;
  private static final String YIELD =
      """
      select round(integral(kw, 'estimate') / 3600) as kwh,
        round(fill_low(integral(kw, 'estimate')) / 3600) as low,
        round(fill_high(integral(kw, 'estimate')) / 3600) as high,
        round(100 * (1 - coverage(kw))) as percent_estimated from %s
        where time >= 2024-04-26T00:00:00 and time < 2024-05-03T00:00:00
        %s"""
          .formatted(SolarRoofs.DEAD, BY_PEERS);

  enum Format {
    TABLE,
    SVG
  }

  private final Console console;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keep the database in this new folder, to query it afterwards.")
  private @Nullable Path kept;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), or svg for the chart alone.")
  private Format format = Format.TABLE;

  @Mixin private DemoServer server = new DemoServer();

  /** Makes the command. */
  public DemoCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    if (kept != null) {
      if (!DataOptions.isMissingOrEmpty(kept)) {
        throw new InfillException(
            InfillException.Kind.INVALID, kept + " is not empty; the demo needs a new folder");
      }
      show(kept);
      return ExitStatus.OK;
    }
    Path folder = Files.createTempDirectory("infill-demo");
    try {
      show(folder);
    } finally {
      try (Stream<Path> all = Files.walk(folder)) {
        for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
    return ExitStatus.OK;
  }

  private void show(Path folder) {
    if (server.isWanted()) {
      server.serve(folder, console);
      return;
    }
    Database database = Database.open(folder, Settings.defaults().with("compaction", "off"));
    try (Backend backend = new EmbeddedBackend(database, ZoneOffset.UTC)) {
      LostReadings office = OfficeLoad.writeTo(database);
      LostReadings roof = SolarRoofs.writeTo(database);
      DemoData data = DemoData.writeTo(database);
      if (format == Format.SVG) {
        Printer printer = new SvgPrinter(console.out());
        print(backend, HELD, printer::plot);
        print(backend, FROM_PEERS, printer::plot);
        printer.finish();
        return;
      }
      say("A boiler reports its temperature once a minute for a day, over a bad link.");
      say(
          "%s arrived, %s of them two hours late, and %s were lost."
              .formatted(Words.count(data.stored(), "reading"), data.late(), data.lost()));
      say(
          "Compaction is off, so they lie in %s sequence files and %s files of late data."
              .formatted(database.stats().sequenceFiles(), database.stats().unsequenceFiles()));
      tour(backend);
      estimates(backend, office, database);
      deadDevice(backend, roof, database);
      invite();
    }
  }

  private void tour(Backend backend) {
    Printer printer = new TablePrinter(console, console::width, false);
    point(backend, printer, "Nothing was measured at 10:30. The previous value:", "previous");
    point(backend, printer, "The line between the neighbours on both sides:", "linear");
    point(backend, printer, "A constant:", "0");
    introduce("Many instants in one sweep, looking back at most 30 minutes:", STEPS);
    print(backend, STEPS, printer::rows);
    introduce("Short gaps are bridged, and a long one is left open:", "plot " + PLOT);
    print(backend, PLOT, printer::plot);
  }

  private void estimates(Backend backend, LostReadings office, Database database) {
    Printer printer = new TablePrinter(console, console::width, false);
    introduce("An office's meter lost a working day. A line misses all of it:", "plot " + LINE);
    print(backend, LINE, printer::plot);
    introduce(
        "An estimate learns from the other days, and says how sure it is:", "plot " + ESTIMATE);
    print(backend, ESTIMATE, printer::plot);
    LostReadings.Verdict estimate = office.judge(database, Fill.estimate());
    say(
        String.format(
            Locale.ROOT,
            "Against the lost readings, the line is off by %.1f kW on average and the estimate by %.1f.",
            office.judge(database, Fill.linear()).error(),
            estimate.error()));
    say("Its 90%% band holds %s of the %s.".formatted(estimate.held(), estimate.lost()));
  }

  private void deadDevice(Backend backend, LostReadings roof, Database database) {
    Printer printer = new TablePrinter(console, console::width, false);
    introduce("One of " + SolarRoofs.COUNT + " solar roofs has died. Infill says which:", SILENT);
    print(backend, SILENT, printer::rows);
    introduce("Its neighbours saw the same clouds, so they fill it in:", "plot " + FROM_PEERS);
    print(backend, FROM_PEERS, printer::plot);
    Fill own = Fill.estimate().ahead(database.precision().ticks(Duration.ofDays(2)));
    LostReadings.Verdict estimate = roof.judge(database, own.peers());
    say(
        String.format(
            Locale.ROOT,
            "Against the lost readings, its own rhythm is off by %.1f kW and its neighbours by %.1f.",
            roof.judge(database, own).error(),
            estimate.error()));
    say("The band holds %s of the %s.".formatted(estimate.held(), estimate.lost()));
    introduce("The week's yield knows how much of it is estimated, and has its own band:", YIELD);
    print(backend, YIELD, printer::rows);
  }

  private void invite() {
    say("");
    if (kept == null) {
      say("To query this data yourself:  infill demo --data demo-db");
    } else {
      say("To query this data yourself:  infill sql --zone UTC --data " + kept);
    }
    say("To see gaps in a browser:     infill demo --serve");
    say("To find your best method:     infill backtest data.csv");
    say("To fill a file of your own:   infill fill data.csv --every 1m --method estimate --band");
  }

  private void point(Backend backend, Printer printer, String purpose, String method) {
    String query = AT + "fill(" + method + ")";
    introduce(purpose, query);
    print(backend, query, printer::rows);
    Map<String, Object> counters = new HashMap<>();
    try (Rows rows = backend.execute("explain analyze " + query).orElseThrow()) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          counters.put(batch.column(0).getString(row), batch.column(1).getLong(row));
        }
      }
    }
    say(
        "It unpacked %s of %s files."
            .formatted(counters.get("files_unpacked"), counters.get("files_total")));
  }

  private void introduce(String purpose, String query) {
    boolean color = console.hasColor(Console.Stream.OUT);
    console.out().println("\n" + Style.HEADING.paint(purpose, color));
    console.out().println("infill> " + query.replace("\n", "\n      ") + ";");
  }

  private static void print(Backend backend, String query, Consumer<Answer> printer) {
    try (Rows rows = backend.execute(query).orElseThrow()) {
      printer.accept(new Answer(rows, backend.precision(), backend.zone(), TimeFormat.ISO));
    }
  }

  private void say(String line) {
    console.out().println(Printable.line(line));
  }
}
