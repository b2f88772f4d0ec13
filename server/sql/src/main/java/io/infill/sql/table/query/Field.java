package io.infill.sql.table.query;

import io.infill.sql.syntax.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column that names can refer to.
 *
 * @param column its place in the rows
 * @param tables the names, in lower case, that may stand before it
 * @param title how the title of an expression spells it
 * @param hidden whether only a name with a table reaches it, as after USING
 */
record Field(
    int column,
    String name,
    List<String> tables,
    String title,
    boolean isTime,
    boolean hidden,
    Origin origin) {
  /** Returns a column that no name reaches. */
  static Node unnamed(int column) {
    return new Field(column, "", List.of(), "", false, true, Origin.NONE).node();
  }

  Node node() {
    return Node.leaf(Node.Op.COLUMN, name, this);
  }

  /** Returns the column that a node is, or -1. */
  static int columnOf(Node node) {
    return node.op() == Node.Op.COLUMN ? node.detail(Field.class).column : -1;
  }

  Field movedBy(int columns) {
    return new Field(
        column + columns, name, tables, title, isTime, hidden, origin.map(own -> own + columns));
  }

  Field from(Origin other) {
    return new Field(column, name, tables, title, isTime, hidden, other);
  }

  Field hide() {
    return new Field(column, name, tables, title, false, true, origin);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Field field && column == field.column;
  }

  @Override
  public int hashCode() {
    return column;
  }
}
