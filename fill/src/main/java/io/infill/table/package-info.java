/**
 * Tables without SQL text. Start at {@link io.infill.table.TableHandle}, which writes rows and
 * finds the series that {@link io.infill.fill.FillQueryExecutor} fills.
 */
package io.infill.table;
