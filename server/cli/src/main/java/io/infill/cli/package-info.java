/** The {@code infill} command. */
@NullMarked
package io.infill.cli;

import org.jspecify.annotations.NullMarked;
