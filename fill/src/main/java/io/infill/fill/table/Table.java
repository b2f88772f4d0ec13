package io.infill.fill.table;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.text.Choices;
import io.infill.fill.text.ValueText;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The definition of a table; immutable. Columns are only ever appended, so indexes last. */
public final class Table {
  /** The name of a time column that nobody named. */
  public static final String TIME = "time";

  /** The default that stands for the time of the write, in a TIMESTAMP column. */
  public static final String NOW = "now";

  private static final int MAX_COLUMNS = 10_000;
  private static final int MAX_TAGS = 1_024;

  /**
   * A column with its rules.
   *
   * @param required whether it is NOT NULL
   * @param maxLength the most characters in a text, or bytes in a BLOB; 0 for any
   * @param otherwise the DEFAULT: empty for none, {@link #NOW}, or "=" and the text of a value
   */
  public record Column(
      TableColumn heading, boolean required, int maxLength, String otherwise, String comment) {
    /** Returns a column without rules. */
    public static Column of(TableColumn heading) {
      return new Column(heading, false, 0, "", "");
    }

    /** Returns the time column of a table that names none. */
    public static Column time() {
      return new Column(new TableColumn(TIME, DataType.TIMESTAMP, Role.TIME), true, 0, NOW, "");
    }

    /** Returns whether a row that leaves it out gets a DEFAULT, or is refused. */
    public boolean mindsOmission() {
      return required || !otherwise.isEmpty();
    }

    public String name() {
      return heading.name();
    }

    public DataType type() {
      return heading.type();
    }

    public Role role() {
      return heading.role();
    }
  }

  private final TableName name;
  private final List<Column> columns;
  private final String comment;
  private final String step;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final List<DataType> types;
  private final List<Integer> tags;
  private final Set<String> attributes;
  private final int time;

  /** Makes a definition; refuses repeated names, and too many columns. */
  public Table(TableName name, List<Column> columns, String comment) {
    this(name, columns, comment, "");
  }

  private Table(TableName name, List<Column> columns, String comment, String step) {
    this.step = step;
    this.name = name;
    this.columns = List.copyOf(columns);
    this.comment = comment;
    for (Column column : columns) {
      if (indexes.put(TableName.fold(column.name()), indexes.size()) != null) {
        throw invalid("Table %s would have the column %s twice".formatted(name, column.name()));
      }
    }
    types = columns.stream().map(Column::type).toList();
    tags = withRole(Role.TAG);
    attributes =
        withRole(Role.ATTRIBUTE).stream()
            .map(index -> TableDevice.measurement(column(index)))
            .collect(Collectors.toUnmodifiableSet());
    List<Integer> times = withRole(Role.TIME);
    if (times.size() > 1) {
      throw invalid("Table " + name + " can have only one time column");
    }
    time = times.isEmpty() ? -1 : times.get(0);
    requireRoom(name, columns.size(), tags.size());
  }

  /** Refuses more columns, or more tags among them, than a table may have. */
  public static void requireRoom(TableName name, int columns, int tags) {
    if (columns > MAX_COLUMNS || tags > MAX_TAGS) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "Table %s passes the limit of %d columns or %d tags"
              .formatted(name, MAX_COLUMNS, MAX_TAGS));
    }
  }

  public TableName name() {
    return name;
  }

  public List<Column> columns() {
    return columns;
  }

  /** Returns the measurements of the attributes. */
  Set<String> attributes() {
    return attributes;
  }

  public List<DataType> types() {
    return types;
  }

  /** Returns the names of the columns that identify a row, for a message. */
  public String key() {
    return Stream.concat(Stream.of(time), tags.stream())
        .map(index -> column(index).name())
        .collect(Collectors.joining(", ", "(", ")"));
  }

  public Column column(int index) {
    return columns.get(index);
  }

  public int width() {
    return columns.size();
  }

  public String comment() {
    return comment;
  }

  /** Returns how often each device reports: a duration, "none", or empty if that is learned. */
  public String step() {
    return step;
  }

  /** Returns this table with another {@link #step}. */
  public Table withStep(String other) {
    return new Table(name, columns, comment, other);
  }

  /** Returns the index of the time column; -1 for a table that is not stored. */
  public int time() {
    return time;
  }

  /** Returns the indexes of the tags, in order. */
  public List<Integer> tags() {
    return tags;
  }

  /** Returns the index of a column, or -1. */
  public int find(String column) {
    return indexes.getOrDefault(TableName.fold(column), -1);
  }

  /** Returns the index of a column that must exist. */
  public int indexOf(String column) {
    int index = find(column);
    if (index < 0) {
      String hint =
          Choices.near(column, columns.stream().map(Column::name).toList())
              .map(near -> "; did you mean " + near + "?")
              .orElse("");
      throw invalid(
          "The column %s does not exist in table %s%s"
              .formatted(ValueText.shown(column), name, hint));
    }
    return index;
  }

  /** Refuses a column that is given in another role than its own. */
  public void requireRole(int index, Role role) {
    if (column(index).role() != role) {
      throw invalid(
          "The column %s of table %s is a %s, but was given as a %s"
              .formatted(column(index).name(), name, column(index).role(), role));
    }
  }

  /** Returns the indexes of columns that must exist and differ. */
  public int[] indexesOf(List<String> names) {
    int[] found = names.stream().mapToInt(this::indexOf).toArray();
    BitSet seen = new BitSet();
    for (int index : found) {
      if (seen.get(index)) {
        throw invalid("The column " + column(index).name() + " is given twice");
      }
      seen.set(index);
    }
    return found;
  }

  /** Returns this table with more columns. */
  public Table with(List<Column> added) {
    List<Column> all = new ArrayList<>(columns);
    all.addAll(added);
    return new Table(name, all, comment, step);
  }

  private List<Integer> withRole(Role role) {
    return IntStream.range(0, width()).filter(i -> column(i).role() == role).boxed().toList();
  }
}
