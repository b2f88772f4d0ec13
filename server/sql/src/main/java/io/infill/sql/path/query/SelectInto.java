package io.infill.sql.path.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.fill.Rows;
import io.infill.fill.plan.Planned;
import io.infill.sql.path.grammar.PathSqlParser.TargetContext;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Indexes;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** SELECT INTO, which stores the cells of a result as points, all or none, and counts them. */
public record SelectInto(SelectStatement select, List<TargetContext> targets)
    implements Statement.Read {
  private static final String REST = "::";
  private static final Pattern LEVEL = Pattern.compile("\\$\\{(\\d{1,9})}");

  /** A device and a measurement as they are written, with their placeholders. */
  private record Target(String device, String measurement, boolean aligned) {
    boolean isTemplate() {
      return Stream.of(device, measurement).anyMatch(SelectInto::hasPlaceholder);
    }
  }

  private static boolean hasPlaceholder(String text) {
    return text.contains(REST) || LEVEL.matcher(text).find();
  }

  @Override
  public boolean isReport() {
    return true;
  }

  @Override
  public Rows describe(Execution run, Arguments args) {
    select.describe(run, args).close();
    return Listing.empty(PointWriter.headings(select.byDevice()), false);
  }

  @Override
  public Rows read(Execution run, Arguments args) {
    run.requireWriter();
    PathPlanner query = new PathPlanner(select, run, args);
    Planned planned = query.plan();
    List<Object> parts = select.byDevice() ? Parts.parts(query) : List.of(Ref.WHOLE);
    List<List<Target>> written = targets.stream().map(target -> read(target, args)).toList();
    if (select.byDevice()
        && written.size() != parts.size()
        && !(written.size() == 1 && hasPlaceholder(written.get(0).get(0).device))) {
      throw invalid(
          "The number of target devices must be that of the source devices, %d, but is %d"
              .formatted(parts.size(), written.size()));
    }
    PointWriter writer = new PointWriter(run);
    for (int i = 0; i < parts.size(); i++) {
      List<Target> own =
          select.byDevice()
              ? written.get(written.size() == 1 ? 0 : i)
              : written.stream().flatMap(List::stream).toList();
      pair(query, parts.get(i), own, writer);
    }
    return writer.write(planned, select.byDevice());
  }

  private static List<Target> read(TargetContext target, Arguments args) {
    String device = target.ROOT_PATH() == null ? REST : args.path(Indexes.of(target.ROOT_PATH()));
    return target.targetName().stream()
        .map(
            name ->
                new Target(
                    device,
                    name.name() == null ? REST : args.level(Indexes.of(name)),
                    target.ALIGNED() != null))
        .toList();
  }

  /**
   * Pairs the columns of a part with targets: in order, or each with the one that has placeholders.
   */
  private static void pair(
      PathPlanner query, Object part, List<Target> targets, PointWriter writer) {
    List<PathPlanner.Output> outputs = query.outputs;
    List<Integer> own =
        IntStream.range(0, outputs.size())
            .filter(i -> Parts.has(outputs.get(i).node(), Ref.in(outputs.get(i).node()), part))
            .boxed()
            .toList();
    boolean shared = targets.size() == 1 && targets.get(0).isTemplate();
    if (!shared && targets.size() != own.size() && targets.size() != outputs.size()) {
      throw invalid(
          "The number of targets must be that of the source columns, %d, but is %d"
              .formatted(own.size(), targets.size()));
    }
    for (int i = 0; i < own.size(); i++) {
      PathPlanner.Output output = outputs.get(own.get(i));
      Target target = targets.get(shared ? 0 : targets.size() == own.size() ? i : own.get(i));
      writer.add(part, own.get(i), output.title(), path(target, output, part), target.aligned);
    }
  }

  private static SeriesPath path(Target target, PathPlanner.Output output, Object part) {
    List<Series> series =
        Ref.in(output.node()).stream().flatMap(ref -> ref.series(part).stream()).toList();
    boolean ofDevice = !part.equals(Ref.WHOLE) && !hasPlaceholder(target.measurement);
    if (target.isTemplate() && (series.isEmpty() || (series.size() > 1 && !ofDevice))) {
      throw invalid(
          "A placeholder needs a column of one series, which " + output.title() + " is not");
    }
    List<String> source =
        target.isTemplate() ? SeriesPath.parse(series.get(0).path()).levels() : List.of();
    boolean repeats = target.device.endsWith(REST);
    String start =
        !repeats
            ? target.device
            : target.device.equals(REST) ? "root" : target.device.replaceFirst("\\.::$", "");
    if (start.contains(REST)) {
      throw invalid(
          ":: can only be the last level of a target device, but stands in " + target.device);
    }
    // Each level keeps its place, whatever characters the source puts into it.
    List<String> levels = SeriesPath.parse(quotePlaceholders(start)).levels();
    SeriesPath path = SeriesPath.parse("root");
    for (String level : levels.subList(1, levels.size())) {
      path = path.child(withLevels(level, source));
    }
    for (int level = levels.size(); repeats && level < source.size() - 1; level++) {
      path = path.child(source.get(level));
    }
    return path.child(
        target.measurement.equals(REST)
            ? source.get(source.size() - 1)
            : withLevels(target.measurement, source));
  }

  private static String quotePlaceholders(String path) {
    return path.replaceAll("(?<=\\.)([^.`]*\\$\\{\\d+}[^.`]*)(?=\\.|$)", "`$1`");
  }

  private static String withLevels(String name, List<String> source) {
    return LEVEL
        .matcher(name)
        .replaceAll(
            found -> {
              int level = Integer.parseInt(found.group(1));
              if (level >= source.size()) {
                throw invalid(
                    "The source %s has no level %d".formatted(String.join(".", source), level));
              }
              return Matcher.quoteReplacement(source.get(level));
            });
  }
}
