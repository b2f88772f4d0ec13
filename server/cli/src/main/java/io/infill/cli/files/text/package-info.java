/** From bytes to rows of cells: gzip, encodings, CSV and JSON Lines. */
@NullMarked
package io.infill.cli.files.text;

import org.jspecify.annotations.NullMarked;
