package io.infill.fill.table;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.engine.path.ReservedNames;
import io.infill.fill.text.ValueText;
import java.util.List;
import java.util.Locale;

/** The full name of a table, in lower case. */
public record TableName(String database, String table) {
  /** The database of a session that has chosen none. It can always be used. */
  public static final String DEFAULT_DATABASE = ReservedNames.DEFAULT_DATABASE;

  /** The database whose tables describe the others. */
  public static final String INFORMATION_SCHEMA = "information_schema";

  private static final int MAX_LENGTH = 255;

  public TableName {
    database = fold(database);
    table = fold(table);
  }

  /** Returns the one spelling of the name of a database, a table or a column. */
  public static String fold(String name) {
    if (name.isEmpty()) {
      throw invalid("The name of a database, a table or a column must not be empty");
    }
    String folded = name.toLowerCase(Locale.ROOT);
    if (folded.length() > MAX_LENGTH) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "The name %s passes the limit of %d characters"
              .formatted(ValueText.shown(name), MAX_LENGTH));
    }
    return folded;
  }

  /** Returns the table whose series a storage group holds. */
  public static TableName ofGroup(String group) {
    List<String> levels = SeriesPath.parse(group).levels();
    return new TableName(levels.get(levels.size() - 2), levels.get(levels.size() - 1));
  }

  /** Returns the storage group that holds the table's series. */
  public String group() {
    return ReservedNames.ROOT + '.' + levels();
  }

  /** Returns the storage group of the table's attributes, which its time to live does not touch. */
  String attributeGroup() {
    return ReservedNames.ATTRIBUTES + '.' + levels();
  }

  /** Returns where the attributes of one of the table's devices lie. */
  String attributesOf(String device) {
    return attributeGroup() + device.substring(group().length());
  }

  String levels() {
    return SeriesPath.quote(database) + '.' + SeriesPath.quote(table);
  }

  @Override
  public String toString() {
    return database.equals(DEFAULT_DATABASE) ? table : database + '.' + table;
  }
}
