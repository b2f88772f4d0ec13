/** The search for a table in a grid: its titles, its time and its rows of data. */
@NullMarked
package io.infill.files.sheet;

import org.jspecify.annotations.NullMarked;
