package io.infill.sql.path.command;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.sql.catalog.SeriesProperties.ALIAS;
import static io.infill.sql.catalog.SeriesProperties.ATTRIBUTE;
import static io.infill.sql.catalog.SeriesProperties.TAG;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.fill.error.Refusals;
import io.infill.fill.text.ValueText;
import io.infill.sql.catalog.Aliases;
import io.infill.sql.catalog.Match;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** ALTER TIMESERIES, which changes the alias, tags and attributes. */
public record AlterSeries(int path, Action action) implements Statement.Change {
  /** One edit of a series' properties. */
  public interface Action {
    void edit(Map<String, String> properties, Arguments args);
  }

  @Override
  public void apply(Execution run, Arguments args) {
    String name = SeriesPath.parse(args.path(path)).toString();
    WriteBatch batch = WriteBatch.create();
    Snapshot snapshot = run.snapshot();
    Series series =
        Match.find(name, run.context()).stream()
            .findFirst()
            .orElseThrow(() -> Refusals.noSuchSeries(name))
            .series();
    Map<String, String> before = snapshot.properties(series);
    Map<String, String> after = new HashMap<>(before);
    action.edit(after, args);
    // Only the difference is written, so that edits of other keys by other sessions survive.
    List<String> removed = before.keySet().stream().filter(key -> !after.containsKey(key)).toList();
    after.entrySet().removeAll(before.entrySet());
    String alias = after.get(ALIAS);
    if (alias != null) {
      Aliases.release(series, batch, snapshot);
      Aliases.claim(SeriesPath.parse(series.path()), alias, batch, snapshot);
    }
    batch.alterSeries(series, after, removed);
    run.database().write(batch);
  }

  public record Rename(int from, int to) implements Action {
    @Override
    public void edit(Map<String, String> properties, Arguments args) {
      String prefix = prefixOf(args.name(from), properties);
      add(prefix, args.name(to), properties.remove(prefix + args.name(from)), properties);
    }
  }

  public record Reset(Pairs pairs) implements Action {
    @Override
    public void edit(Map<String, String> properties, Arguments args) {
      pairs
          .bind(args)
          .forEach((key, value) -> properties.put(prefixOf(key, properties) + key, value));
    }
  }

  public record Remove(List<Integer> keys) implements Action {
    @Override
    public void edit(Map<String, String> properties, Arguments args) {
      for (int key : keys) {
        properties.remove(TAG + args.name(key));
        properties.remove(ATTRIBUTE + args.name(key));
      }
    }
  }

  public record Add(boolean tags, Pairs pairs) implements Action {
    @Override
    public void edit(Map<String, String> properties, Arguments args) {
      pairs.bind(args).forEach((key, value) -> add(tags ? TAG : ATTRIBUTE, key, value, properties));
    }
  }

  public record Upsert(int alias, Pairs tags, Pairs attributes) implements Action {
    @Override
    public void edit(Map<String, String> properties, Arguments args) {
      properties.putAll(
          new SeriesProperties()
              .alias(alias == ABSENT ? null : args.level(alias))
              .tags(tags.bind(args))
              .attributes(attributes.bind(args))
              .toMap());
    }
  }

  private static String prefixOf(String key, Map<String, String> properties) {
    if (!properties.containsKey(TAG + key) && !properties.containsKey(ATTRIBUTE + key)) {
      throw invalid(
          "The series has no tag or attribute "
              + ValueText.shown(key)
              + "; ADD or UPSERT makes one");
    }
    return properties.containsKey(TAG + key) ? TAG : ATTRIBUTE;
  }

  private static void add(
      String prefix, String key, @Nullable String value, Map<String, String> properties) {
    if (properties.put(prefix + key, Objects.requireNonNull(value)) != null) {
      throw invalid(
          "The key " + ValueText.shown(key) + " already exists; SET or UPSERT changes it");
    }
  }
}
