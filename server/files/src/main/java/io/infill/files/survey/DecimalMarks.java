package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.cells.NumberCell.Shape;
import io.infill.files.options.ReadOptions;
import io.infill.files.sheet.Sheet;
import java.util.Collection;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Settles each column's decimal mark: by its own cells, else by the other columns of numbers. */
final class DecimalMarks {
  private static final double UNLIKELY_SIZE = 1e12;

  private final Sheet sheet;
  private final boolean fileHasPoints;
  private final boolean fileHasCommas;
  private final boolean isContinental;
  private final boolean fileGroups;
  private final boolean hasBareThousands;
  private final Set<Character> taken = new HashSet<>();

  DecimalMarks(Sheet sheet, Collection<ColumnSurvey> columns, boolean hasDottedDates) {
    this.sheet = sheet;
    fileGroups = columns.stream().anyMatch(c -> c.holdsNumbers() && c.groupsThousands());
    hasBareThousands =
        columns.stream()
            .anyMatch(c -> c.holdsNumbers() && !c.mayHoldLists() && c.largest() >= 1000);
    isContinental = sheet.grid().separator() == ';' || hasDottedDates;
    fileHasPoints = columns.stream().anyMatch(c -> c.holdsNumbers() && c.seen(Shape.POINT).any());
    fileHasCommas = columns.stream().anyMatch(c -> c.holdsNumbers() && c.seen(Shape.COMMA).any());
  }

  ColumnSurvey.Grouping grouping(ColumnSurvey column) {
    boolean holdsLists =
        column.mayHoldLists()
            && sheet.options().decimal() == null
            && !fileGroups
            && (hasBareThousands || column.largest() >= UNLIKELY_SIZE);
    return new ColumnSurvey.Grouping(pointsGroup(column), !holdsLists);
  }

  /** Returns whether 1.234.567 is a number in this column, and not a version or an address. */
  private boolean pointsGroup(ColumnSurvey column) {
    ReadOptions.Decimal named = sheet.options().decimal();
    if (named != null) {
      return named == ReadOptions.Decimal.COMMA;
    }
    return column.seen(Shape.COMMA).any()
        || (!fileHasPoints && (fileHasCommas || sheet.grid().separator() == ';'));
  }

  char of(ColumnSurvey column, Consumer<String> notes) {
    ReadOptions.Decimal named = sheet.options().decimal();
    if (named != null) {
      return named == ReadOptions.Decimal.COMMA ? ',' : '.';
    }
    Sighting points = column.seen(Shape.POINT);
    Sighting commas = column.seen(Shape.COMMA);
    if (!commas.any() && pointsGroup(column)) {
      commas = column.seen(Shape.POINT_GROUPS);
    }
    if (points.any() && commas.any()) {
      throw refusal(column, "has both %s and %s".formatted(points, commas));
    }
    char mark = points.any() ? '.' : commas.any() ? ',' : withoutProof(column);
    if (points.any() || commas.any()) {
      taken.add(mark);
    }
    Sighting grouped = column.seen(mark == '.' ? Shape.UNSURE_COMMA : Shape.UNSURE_POINT);
    Sighting decimal = commas.any() ? commas : column.seen(Shape.UNSURE_COMMA);
    if (grouped.any()) {
      notes.accept(tell(column, grouped, "a thousands separator"));
    } else if (mark == ',' && decimal.any()) {
      notes.accept(tell(column, decimal, "a decimal comma"));
    }
    return mark;
  }

  /** Returns the option for the mark that the columns read so far have shown, if they agree. */
  Optional<String> settledOption() {
    boolean isObvious = taken.contains('.') && (sheet.grid().separator() == ',');
    return taken.size() != 1 || isObvious
        ? Optional.empty()
        : Optional.of(taken.contains(',') ? "--decimal comma" : "--decimal point");
  }

  private char withoutProof(ColumnSurvey column) {
    Sighting points = column.seen(Shape.UNSURE_POINT);
    Sighting commas = column.seen(Shape.UNSURE_COMMA);
    char separator = sheet.grid().separator();
    // Where commas separate the cells, a bare 1.234 is never a thousand and more.
    if (!commas.any() && (!points.any() || separator == ',')) {
      return '.';
    } else if (fileHasPoints != fileHasCommas) {
      return fileHasPoints ? '.' : ',';
    } else if (!fileHasPoints && separator == ';' && !points.any()) {
      return ',';
    } else if (!fileHasPoints && !isContinental && !commas.any()) {
      return '.';
    }
    throw refusal(
        column,
        "has %s, which may be a decimal or count thousands"
            .formatted(points.any() ? points : commas));
  }

  private static String tell(ColumnSurvey column, Sighting example, String reading) {
    return "Column %s: read %s with %s; --decimal says otherwise."
        .formatted(shown(column.name()), example, reading);
  }

  private RuntimeException refusal(ColumnSurvey column, String why) {
    return sheet
        .source()
        .refusal(
            "column %s %s; give --decimal point or --decimal comma"
                .formatted(shown(column.name()), why));
  }
}
