package io.infill.files.format;

import io.infill.engine.InfillException;
import io.infill.files.source.CellGrid;
import io.infill.files.source.CsvRows;
import io.infill.files.source.Decoding;
import io.infill.files.source.GridRows;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text whose cells one character separates. */
record Delimited(Decoding text, char separator) implements CellGrid {
  private static final String USUAL = ",;\t|";
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[\r\n]");

  static List<CellGrid> grids(Input input) throws IOException {
    Decoding text = input.text();
    return separators(input)
        .chars()
        .<CellGrid>mapToObj(c -> new Delimited(text, (char) c))
        .toList();
  }

  static String separators(Input input) throws IOException {
    String named = input.options().separator();
    Matcher declared = DECLARED.matcher(input.head());
    if (named == null) {
      return declared.lookingAt() ? declared.group(1) : USUAL;
    } else if (named.equalsIgnoreCase("tab") || named.equals("\\t")) {
      return "\t";
    } else if (named.equalsIgnoreCase(Aligned.NAME)) {
      return "";
    } else if (named.length() != 1 || "\"\r\n{".contains(named)) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "--separator takes one character such as ';', or tab or spaces");
    }
    return named;
  }

  @Override
  public GridRows rows() throws IOException {
    return new CsvRows(text, separator);
  }

  @Override
  public String describe() {
    return "cells separated by %s, in %s"
        .formatted(separator == '\t' ? "tabs" : "'" + separator + "'", text.charset());
  }
}
