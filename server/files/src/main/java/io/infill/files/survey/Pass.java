package io.infill.files.survey;

import io.infill.files.cells.NumberCell;
import io.infill.files.report.Progress;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.source.AlikeRows;
import io.infill.files.source.Stamp;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** One reading of a sheet, with a guess at the columns that name its series. */
final class Pass {
  private static final int MAX_DEVICES = 1_000_000;
  private static final int MAX_OWN_SURVEYS = 20_000;
  // About the heap that they hold.
  private static final int COLUMN_BYTES = 3072;
  private static final int KEY_BYTES = 128;

  private static final ColumnSurvey[] SHARED = {};

  final Sheet sheet;
  final List<Integer> keys;
  final TimeSurvey times;
  final KeySearch search;
  final Legend legend;
  private final IntFunction<Absence> absences;
  final Map<Integer, ColumnSurvey> columns = new LinkedHashMap<>();
  long rows;
  long badRows;
  boolean sawTitles;

  private final NumberCell number = new NumberCell();
  private final Map<String, ColumnSurvey[]> devices = new LinkedHashMap<>();
  private final int[] indexes;
  private final int[] ownIndexes;
  private final ColumnSurvey[] surveys;
  private final KeyReader keyReader;
  private final boolean isLong;
  private long held;

  Pass(Sheet sheet, List<Integer> keys, Consumer<String> notes) {
    this.sheet = sheet;
    this.keys = keys;
    times = new TimeSurvey(sheet);
    search = new KeySearch(sheet);
    legend = new Legend(sheet);
    absences = Absence.of(sheet, notes);
    keyReader = new KeyReader(keys);
    isLong = !keys.isEmpty();
    sheet.valueColumns().forEach(column -> columns.put(column, survey(column)));
    indexes = columns.keySet().stream().mapToInt(Integer::intValue).toArray();
    surveys = columns.values().toArray(ColumnSurvey[]::new);
    // IoTDB gives a column one type in all devices.
    boolean isAligned = keys.size() == 1 && KeySearch.isDevice(sheet.title(keys.get(0)));
    ownIndexes =
        Arrays.stream(indexes).filter(column -> !isAligned && !keys.contains(column)).toArray();
  }

  private void hold(long bytes) {
    held += bytes;
    sheet.source().heap().needs("survey", held);
  }

  private ColumnSurvey survey(int column) {
    hold(COLUMN_BYTES);
    return new ColumnSurvey(sheet.title(column), absences.apply(column), number);
  }

  /** Reads so many rows, giving their count to {@code progress} as it grows. */
  Pass read(long most, Consumer<String> notes, Progress progress) throws IOException {
    try (Body body = sheet.body(notes)) {
      AlikeRows alike = search.hasLabels() || isLong ? null : body.newAlikeRows().orElse(null);
      while (rows < most && body.next()) {
        progress.row(++rows);
        // The cells of a row without a time must not sway the types: it may be any stray text.
        if (times.add(body)) {
          add(body);
          if (alike != null && body.mayHaveAlike()) {
            addAlike(body, alike, progress);
          }
        } else {
          addBad(body);
        }
      }
    }
    return this;
  }

  private void add(Body body) {
    legend.addGood(body);
    search.add(body, times.lastHash(), times.lastOrder());
    boolean quotesMarkText = body.quotesMarkText();
    for (int i = 0; i < indexes.length; i++) {
      surveys[i].add(body.cell(indexes[i]), body.line(), quotesMarkText);
    }
    if (isLong) {
      ColumnSurvey[] own = devices.computeIfAbsent(keyReader.read(body), this::newDevice);
      for (int i = 0; i < own.length; i++) {
        own[i].add(body.cell(ownIndexes[i]), body.line(), quotesMarkText);
      }
    }
  }

  private void addAlike(Body body, AlikeRows alike, Progress progress) throws IOException {
    Stamp stamp = times.stamp();
    for (int i = 0; i < indexes.length && stamp != null; i++) {
      surveys[i].allow(alike, indexes[i]);
    }
    while (stamp != null && body.readAlike(alike, stamp, Long.MAX_VALUE)) {
      addTimes(alike, stamp);
      for (int i = 0; i < indexes.length; i++) {
        surveys[i].add(alike, indexes[i]);
      }
      rows += alike.size();
      progress.show(rows);
    }
  }

  private void addTimes(AlikeRows alike, Stamp stamp) {
    for (int row = 0; row < alike.size(); row++) {
      search.add(alike, row, times.addAlike(stamp, alike.time(row)));
    }
  }

  private ColumnSurvey[] newDevice(String key) {
    if (devices.size() == MAX_DEVICES) {
      throw sheet.source().refusal("it passes the limit of " + MAX_DEVICES + " devices");
    }
    hold(KEY_BYTES + 2L * key.length());
    boolean hasRoom = (devices.size() + 1L) * ownIndexes.length <= MAX_OWN_SURVEYS;
    return hasRoom
        ? Arrays.stream(ownIndexes).mapToObj(this::survey).toArray(ColumnSurvey[]::new)
        : SHARED;
  }

  private void addBad(Body body) {
    badRows++;
    legend.addBad(body, rows - badRows);
    sawTitles =
        sawTitles || body.rows().row().texts().contains(sheet.title(sheet.timeColumn()).name());
  }

  List<String> devices() {
    return List.copyOf(devices.keySet());
  }

  /** Returns what one device's cells of a column show, if that was kept apart. */
  Optional<ColumnSurvey> own(String key, int column) {
    ColumnSurvey[] own = devices.getOrDefault(key, SHARED);
    int index = Arrays.binarySearch(ownIndexes, column);
    return index >= 0 && own.length > 0 ? Optional.of(own[index]) : Optional.empty();
  }
}
