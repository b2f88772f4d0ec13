package io.infill.sql.path.command;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.text.Choices;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.syntax.Arguments;
import java.util.function.Predicate;

/**
 * The WHERE of SHOW and COUNT: one test of a tag, of the path or of the type.
 *
 * @param isTag whether the key was written TAGS(key), and so is a tag whatever it is called
 */
public record SchemaFilter(int key, boolean isTag, boolean contains, int value) {
  Predicate<Series> forSeries(Snapshot snapshot, Arguments args) {
    Predicate<String> test = test(args);
    if (!isTag && args.tokens().is(key, "TIMESERIES")) {
      return series -> test.test(series.path());
    }
    if (!isTag && args.tokens().is(key, "DATATYPE")) {
      DataType type = Choices.pick("data type", args.name(value), DataType.values());
      return series -> series.type() == type;
    }
    String property = SeriesProperties.TAG + args.name(key);
    return series -> {
      String tag = snapshot.properties(series).get(property);
      return tag != null && test.test(tag);
    };
  }

  Predicate<String> forDevices(Arguments args) {
    if (isTag || !args.tokens().is(key, "DEVICE")) {
      throw args.tokens().unsupported(key, "A filter of devices by anything but DEVICE");
    }
    return test(args);
  }

  private Predicate<String> test(Arguments args) {
    String wanted = args.name(value);
    return contains ? text -> text.contains(wanted) : wanted::equals;
  }
}
