/** From a file's rows to column writes, with rejects and a summary. */
@NullMarked
package io.infill.cli.files.load;

import org.jspecify.annotations.NullMarked;
