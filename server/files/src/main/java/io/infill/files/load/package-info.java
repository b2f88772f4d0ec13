/** From a file's rows to column writes, with rejects and a summary. */
@NullMarked
package io.infill.files.load;

import org.jspecify.annotations.NullMarked;
