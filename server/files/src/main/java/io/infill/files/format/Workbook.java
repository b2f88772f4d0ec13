package io.infill.files.format;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.format.WorkbookFile.Sign;
import io.infill.files.options.ReadOption;
import io.infill.files.report.Words;
import io.infill.files.source.CellGrid;
import io.infill.files.source.GridRows;
import io.infill.files.source.SourceFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** One sheet of an xlsx workbook. */
record Workbook(SourceFile source, WorkbookFile file, int index, String name) implements CellGrid {
  private static final int DAYS_TO_1904 = 1462;

  static List<CellGrid> grids(Input input) throws IOException {
    SourceFile source = input.source();
    if (!source.head().startsWith("PK\3\4")) {
      return List.of();
    }
    List<Workbook> all = new ArrayList<>();
    List<CellGrid> chosen = new ArrayList<>();
    String named = input.options().sheet();
    Library.call(
        source,
        "workbook",
        () -> {
          WorkbookFile file = WorkbookFile.of(source);
          try (ReadableWorkbook book = file.open()) {
            book.getSheets()
                .forEach(
                    sheet -> {
                      all.add(new Workbook(source, file, all.size(), sheet.getName()));
                      if (named == null
                          ? sheet.getVisibility() == SheetVisibility.VISIBLE
                          : named.equalsIgnoreCase(sheet.getName())) {
                        chosen.add(all.get(all.size() - 1));
                      }
                    });
          }
          return all;
        });
    if (chosen.isEmpty()) {
      all.stream()
          .filter(sheet -> named == null || named.equals(Integer.toString(sheet.index + 1)))
          .forEach(chosen::add);
    }
    if (chosen.isEmpty()) {
      throw source.refusal(
          named == null
              ? "the workbook has no sheet"
              : "--sheet %s is none of %s"
                  .formatted(shown(named), Words.some(all.stream().map(Workbook::name).toList())));
    }
    return chosen;
  }

  @Override
  public GridRows rows() throws IOException {
    return Library.call(
        source,
        "workbook",
        () -> {
          ReadableWorkbook book = file.open();
          try {
            return new WorkbookRows(this, book);
          } catch (IOException | RuntimeException e) {
            book.close();
            throw e;
          }
        });
  }

  @Override
  public int serialShift() {
    return file.has(Sign.FROM_1904) ? DAYS_TO_1904 : 0;
  }

  @Override
  public List<String> remarks() {
    return file.has(Sign.STALE_RESULTS) && file.has(Sign.FORMULAS)
        ? List.of(
            "The workbook asks to be calculated when it is opened, so the saved results of its formulas may be out of date.")
        : List.of();
  }

  @Override
  public Optional<String> flag() {
    return Optional.of(ReadOption.SHEET.with(name));
  }

  @Override
  public String describe() {
    return "xlsx, sheet " + shown(name);
  }
}
