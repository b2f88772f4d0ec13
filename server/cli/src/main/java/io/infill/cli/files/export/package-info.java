/** From a result to a file that imports back to the same values. */
@NullMarked
package io.infill.cli.files.export;

import org.jspecify.annotations.NullMarked;
