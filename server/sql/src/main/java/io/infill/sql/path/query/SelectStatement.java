package io.infill.sql.path.query;

import io.infill.fill.plan.Planned;
import io.infill.sql.bind.FillClause;
import io.infill.sql.path.grammar.PathSqlParser.ExpressionContext;
import io.infill.sql.path.grammar.PathSqlParser.SortKeyContext;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * SELECT, other than SELECT LAST.
 *
 * @param levels the numbers of GROUP BY LEVEL
 * @param tags the keys of GROUP BY TAGS
 * @param columns SLIMIT and SOFFSET
 */
public record SelectStatement(
    List<Item> items,
    List<Integer> from,
    Where where,
    RowsClause rows,
    List<Integer> levels,
    List<Integer> tags,
    @Nullable ExpressionContext having,
    @Nullable FillClause fill,
    List<SortKeyContext> order,
    boolean byDevice,
    Page columns,
    Page page)
    implements Statement.Planning {

  /** One entry of the select list. */
  public record Item(ExpressionContext expression, int alias) {}

  @Override
  public Planned plan(Execution run, Arguments args) {
    return new PathPlanner(this, run, args).plan();
  }
}
