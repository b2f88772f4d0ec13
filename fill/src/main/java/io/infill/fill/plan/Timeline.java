package io.infill.fill.plan;

import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How some rows form series in time: each belongs to a group, and perhaps to a bin.
 *
 * @param rows those that meet WHERE but for its bounds on the time
 * @param bounds all of WHERE
 * @param isTable whether the rows are a stored table's, so that no bound is a subquery's own
 */
public record Timeline(
    Plan rows, TimeBounds bounds, List<Expr> groups, @Nullable Bins bins, boolean isTable) {}
