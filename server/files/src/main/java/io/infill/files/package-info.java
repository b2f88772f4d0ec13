/** Reads and writes the files of users. Start at {@link io.infill.files.Import}. */
@NullMarked
package io.infill.files;

import org.jspecify.annotations.NullMarked;
