package io.infill.cli.files;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.InfillException;
import io.infill.engine.Series;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/** The value of an option such as {@code wind=circular}; with no column, it is for all others. */
record ForColumn<E extends Enum<E>>(@Nullable String column, E choice) {
  /** Reads {@code CHOICE} or {@code COLUMN=CHOICE}, where the column may hold any character. */
  static <E extends Enum<E>> ForColumn<E> parse(String text, Class<E> type) {
    int split = text.lastIndexOf('=');
    String word = text.substring(split + 1).strip();
    for (E choice : type.getEnumConstants()) {
      if (word(choice).equalsIgnoreCase(word)) {
        return new ForColumn<>(split < 0 ? null : text.substring(0, split), choice);
      }
    }
    throw new TypeConversionException(
        "expected one of " + String.join(", ", words(type)) + " but was " + shown(word));
  }

  static List<String> words(Class<? extends Enum<?>> type) {
    return Arrays.stream(type.getEnumConstants()).map(ForColumn::word).toList();
  }

  static String word(Enum<?> choice) {
    return choice.name().replace("_", "").toLowerCase(Locale.ROOT);
  }

  /** Returns the choice for all columns that have none of their own. */
  static <E extends Enum<E>> Optional<E> general(List<ForColumn<E>> given, String flag) {
    List<E> general =
        given.stream()
            .filter(each -> each.column == null)
            .map(ForColumn::choice)
            .distinct()
            .toList();
    if (general.size() > 1) {
      throw invalid(
          "%s is both %s and %s; name a column, as in %s COLUMN=%s"
              .formatted(
                  flag, word(general.get(0)), word(general.get(1)), flag, word(general.get(1))));
    }
    return general.stream().findFirst();
  }

  /** Returns the choices that name a column, by the series of a file. */
  static <E extends Enum<E>> Map<Series, E> named(
      List<ForColumn<E>> given, String flag, Map<Series, String> titles) {
    Map<Series, E> choices = new HashMap<>();
    for (ForColumn<E> each : given) {
      for (Series series :
          each.column == null ? List.<Series>of() : find(each.column, flag, titles)) {
        E other = choices.put(series, each.choice);
        if (other != null && other != each.choice) {
          throw invalid(
              "%s gives the column %s both %s and %s"
                  .formatted(
                      flag,
                      shown(titles.getOrDefault(series, "")),
                      word(other),
                      word(each.choice)));
        }
      }
    }
    return choices;
  }

  /** Finds a column by its title, else by its name in each device, else in any letter case. */
  static List<Series> find(String column, String flag, Map<Series, String> titles) {
    List<BiPredicate<Series, String>> tests =
        List.of(
            (series, title) -> title.equals(column),
            (series, title) -> series.measurement().equals(column),
            (series, title) ->
                title.equalsIgnoreCase(column.strip())
                    || series.measurement().equalsIgnoreCase(column.strip()));
    for (BiPredicate<Series, String> test : tests) {
      List<Series> found =
          titles.entrySet().stream()
              .filter(each -> test.test(each.getKey(), each.getValue()))
              .map(Map.Entry::getKey)
              .toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    String some =
        titles.values().stream()
            .limit(20)
            .map(title -> shown(title))
            .collect(Collectors.joining(", "));
    throw invalid(
        "%s names the column %s, but those with values are %s%s"
            .formatted(flag, shown(column), some, titles.size() > 20 ? " and more" : ""));
  }

  private static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }
}
