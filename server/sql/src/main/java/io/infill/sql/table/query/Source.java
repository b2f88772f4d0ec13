package io.infill.sql.table.query;

import io.infill.sql.table.flow.RowStream;
import org.jspecify.annotations.Nullable;

/** Some rows of a table that meet the WHERE clause and share their tags: as a rule, one device. */
interface Source {
  /** Returns the value of a tag or an attribute, by its index in the table. */
  @Nullable Object constant(int column);

  /** Returns rows in time order; those past the limit may be left out. */
  RowStream rows(Layout layout, boolean descending, long limit);

  /** Returns rows of a grouping that each sum up some of the rows, in time order. */
  default RowStream partials(Grouping grouping) {
    return rows(grouping.input(), false, Long.MAX_VALUE).map(grouping::partial);
  }
}
