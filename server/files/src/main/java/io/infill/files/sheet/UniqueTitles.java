package io.infill.files.sheet;

import io.infill.files.report.Words;
import io.infill.files.sheet.FirstLines.Line;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives each column a name of its own, where one row of titles does not. */
final class UniqueTitles {
  private final List<Title> titles;
  private final List<Integer> columns;
  private final Consumer<String> remarks;

  /** Works on some columns of a list, which it changes. */
  UniqueTitles(List<Title> titles, List<Integer> columns, Consumer<String> remarks) {
    this.titles = titles;
    this.columns = columns;
    this.remarks = remarks;
  }

  /** Joins the titles with those other rows of the header that tell most columns apart. */
  void join(Line header, List<Line> others) {
    List<Line> used = new ArrayList<>(List.of(header));
    List<String> names = columns.stream().map(column -> titles.get(column).name()).toList();
    while (distinct(names) < columns.size()) {
      Optional<List<Line>> best =
          others.stream()
              .filter(line -> !used.contains(line))
              .map(
                  line ->
                      Stream.concat(used.stream(), Stream.of(line))
                          .sorted(Comparator.comparingLong(Line::number))
                          .toList())
              .max(
                  Comparator.<List<Line>>comparingLong(lines -> distinct(joined(lines)))
                      .thenComparingInt(lines -> String.join("", joined(lines)).length()));
      if (best.isEmpty() || distinct(joined(best.get())) <= distinct(names)) {
        break;
      }
      used.clear();
      used.addAll(best.get());
      names = joined(used);
    }
    if (used.size() > 1) {
      for (int i = 0; i < columns.size(); i++) {
        titles.set(columns.get(i), Title.of(names.get(i), true));
      }
      remarks.accept(
          "Put the titles together from lines %s."
              .formatted(
                  used.stream()
                      .map(line -> Long.toString(line.number()))
                      .collect(Collectors.joining(" and "))));
    }
  }

  private static long distinct(List<String> names) {
    return names.stream().filter(name -> !name.isEmpty()).distinct().count();
  }

  /**
   * Above the last row, a title also stands for the empty cells after it, as a merged cell does.
   */
  private List<String> joined(List<Line> lines) {
    String[] names = new String[columns.size()];
    Arrays.fill(names, "");
    Line last = lines.get(lines.size() - 1);
    for (Line line : lines) {
      boolean spreads = line.number() < last.number();
      String word = "";
      for (int i = 0; i < names.length; i++) {
        String cell = line.bareCell(columns.get(i));
        word = cell.isEmpty() && spreads ? word : cell;
        boolean isBelow = !cell.isEmpty() || !last.bareCell(columns.get(i)).isEmpty();
        names[i] = (names[i] + " " + (isBelow ? word : "")).strip();
      }
    }
    return List.of(names);
  }

  /** Numbers the titles that repeat: qc, qc_2. */
  void number() {
    Set<String> taken =
        titles.stream().map(Title::name).collect(Collectors.toCollection(HashSet::new));
    Map<String, Integer> counts = new HashMap<>();
    List<String> renamed = new ArrayList<>();
    for (int column : columns) {
      Title title = titles.get(column);
      if (title.isPlain()
          && !title.name().isEmpty()
          && counts.merge(title.name(), 1, Integer::sum) > 1) {
        String name = title.name() + "_" + counts.get(title.name());
        while (!taken.add(name)) {
          name = title.name() + "_" + counts.merge(title.name(), 1, Integer::sum);
        }
        titles.set(column, new Title(name, null));
        renamed.add(name);
      }
    }
    if (!renamed.isEmpty()) {
      remarks.accept(
          "Titles repeat, so the later columns are called %s.".formatted(Words.some(renamed)));
    }
  }
}
