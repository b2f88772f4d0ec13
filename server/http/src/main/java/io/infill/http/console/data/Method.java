package io.infill.http.console.data;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/** The fills that a chart offers, the quick ones first. */
public enum Method {
  PREVIOUS,
  NEXT,
  NEAREST,
  LINEAR,
  CIRCULAR,
  ESTIMATE;

  /** Returns those that can fill a type. */
  public static List<Method> suiting(DataType type) {
    return Arrays.stream(values()).filter(each -> type.isNumeric() || !each.bridges()).toList();
  }

  /** Returns the name in SQL and in addresses. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns whether it needs both ends of a gap. Its reach is then the longest gap it fills. */
  boolean bridges() {
    return this == LINEAR || this == CIRCULAR || this == ESTIMATE;
  }

  /** Returns the fill, which goes as far as the setting allows unless it is given a reach. */
  public Fill fill(OptionalLong reach) {
    Fill plain =
        switch (this) {
          case PREVIOUS -> reach.isPresent() ? Fill.previous(reach.getAsLong()) : Fill.previous();
          case NEXT -> reach.isPresent() ? Fill.next(reach.getAsLong()) : Fill.next();
          case NEAREST -> reach.isPresent() ? Fill.nearest(reach.getAsLong()) : Fill.nearest();
          case LINEAR -> Fill.linear();
          case CIRCULAR -> Fill.circular();
          case ESTIMATE -> Fill.estimate();
        };
    return bridges() && reach.isPresent() ? plain.maxGap(reach.getAsLong()) : plain;
  }
}
