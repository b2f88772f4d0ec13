/** Finds the series that an estimate may learn from, among the thousands that a database has. */
package io.infill.fill.kin;
