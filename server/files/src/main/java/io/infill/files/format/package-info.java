/**
 * One class for each kind of file, which gives its cells as a {@link
 * io.infill.files.source.CellGrid}.
 */
@NullMarked
package io.infill.files.format;

import org.jspecify.annotations.NullMarked;
