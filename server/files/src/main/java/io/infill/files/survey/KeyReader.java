package io.infill.files.survey;

import io.infill.files.sheet.Body;
import io.infill.files.source.Row;
import java.util.Arrays;
import java.util.List;

/** Reads the cells that name a row's series as one text. */
public final class KeyReader {
  private static final String BETWEEN = "\0";

  private final int[] columns;
  private final String[] names;
  private String key = "";

  /** With no columns, every row has the empty key. */
  public KeyReader(List<Integer> columns) {
    this.columns = columns.stream().mapToInt(Integer::intValue).toArray();
    this.names = new String[columns.size()];
    Arrays.fill(names, "");
    key = String.join(BETWEEN, names);
  }

  /** Returns the cells of a key. */
  public static List<String> names(String key) {
    return List.of(key.split(BETWEEN, -1));
  }

  /** Returns the key of the current row. */
  public String read(Body body) {
    boolean isNew = false;
    for (int i = 0; i < columns.length; i++) {
      Row.Cell cell = body.cell(columns[i]);
      if (!cell.is(names[i])) {
        names[i] = cell.toString();
        isNew = true;
      }
    }
    if (isNew) {
      key = names.length == 1 ? names[0] : String.join(BETWEEN, names);
    }
    return key;
  }
}
