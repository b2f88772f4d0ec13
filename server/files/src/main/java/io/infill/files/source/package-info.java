/** From bytes to rows of cells: what every format builds on. */
@NullMarked
package io.infill.files.source;

import org.jspecify.annotations.NullMarked;
