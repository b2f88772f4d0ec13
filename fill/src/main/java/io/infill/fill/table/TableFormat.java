package io.infill.fill.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.fill.table.TableColumn.Role;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A table's definition as the text that the engine keeps. See docs/format.md. */
final class TableFormat {
  /** Version 2 adds the step, and is written only for a table that has one. */
  private static final int VERSION = 2;

  private TableFormat() {}

  static String write(Table table) {
    StringBuilder text =
        new StringBuilder(
            table.step().isEmpty()
                ? line(1, table.comment())
                : line(VERSION, table.comment(), table.step()));
    for (Table.Column column : table.columns()) {
      text.append(
          line(
              column.name(),
              column.type(),
              column.role(),
              column.required(),
              column.maxLength(),
              column.otherwise(),
              column.comment()));
    }
    return text.toString();
  }

  static Table read(TableName name, String text) {
    try {
      List<List<String>> lines = text.lines().map(TableFormat::words).toList();
      if (Integer.parseInt(lines.get(0).get(0)) > VERSION) {
        throw new InfillException(
            Kind.TOO_NEW, "Table " + name + " was defined by a later release of Infill");
      }
      List<Table.Column> columns = new ArrayList<>();
      for (List<String> line : lines.subList(1, lines.size())) {
        columns.add(
            new Table.Column(
                new TableColumn(
                    line.get(0), DataType.valueOf(line.get(1)), Role.valueOf(line.get(2))),
                Boolean.parseBoolean(line.get(3)),
                Integer.parseInt(line.get(4)),
                line.get(5),
                line.get(6)));
      }
      List<String> head = lines.get(0);
      Table table = new Table(name, columns, head.get(1));
      return head.get(0).equals("1") ? table : table.withStep(head.get(2));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new InfillException(Kind.CORRUPT, "The definition of table " + name + " is damaged", e);
    }
  }

  private static String line(Object... words) {
    return Arrays.stream(words)
        .map(word -> URLEncoder.encode(word.toString(), UTF_8))
        .collect(Collectors.joining(" ", "", "\n"));
  }

  private static List<String> words(String line) {
    return Arrays.stream(line.split(" ", -1)).map(word -> URLDecoder.decode(word, UTF_8)).toList();
  }
}
