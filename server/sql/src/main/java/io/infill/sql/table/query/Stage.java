package io.infill.sql.table.query;

import io.infill.sql.table.expr.Term;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.parse.Node;
import java.util.List;

/** The rows from which a select list is computed: stored rows, groups, or time slices. */
interface Stage {
  /** Returns an expression over these rows. All are bound before the rows are opened. */
  Term bind(Node node);

  /** Returns the rows in an order; those past the limit may be left out. */
  RowStream open(List<? extends Source> sources, List<SortKey> order, long limit);
}
