/** What one cell says: a number, a time or a word. */
@NullMarked
package io.infill.files.cells;

import org.jspecify.annotations.NullMarked;
