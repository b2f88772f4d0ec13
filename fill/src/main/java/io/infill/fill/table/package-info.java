/**
 * What a table is, and how its rows lie on series. {@link io.infill.fill.table.Table} is the
 * definition, {@link io.infill.fill.table.Edit} one atomic change, and {@link
 * io.infill.fill.table.RowWriter} the way in for rows.
 */
package io.infill.fill.table;
