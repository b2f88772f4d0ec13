package io.infill.benchmark.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A constant that the command line and the JSON spell in lower case, with hyphens. */
public interface Labelled {
  String name();

  default String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns the constant with a label; refuses any other text and lists the labels. */
  static <T extends Labelled> T parse(Class<T> type, String label) {
    List<T> all = Arrays.asList(type.getEnumConstants());
    return all.stream()
        .filter(constant -> constant.label().equals(label))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + label + "' is not one of " + all.stream().map(T::label).toList()));
  }
}
