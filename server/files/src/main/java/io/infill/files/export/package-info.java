/** From a result to a file that imports back to the same values. */
@NullMarked
package io.infill.files.export;

import org.jspecify.annotations.NullMarked;
