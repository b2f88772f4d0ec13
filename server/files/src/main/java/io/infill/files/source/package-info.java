/** From bytes to rows of cells: gzip, encodings, CSV and JSON Lines. */
@NullMarked
package io.infill.files.source;

import org.jspecify.annotations.NullMarked;
