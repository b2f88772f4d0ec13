/** The streams, the terminal and the exit status of a command. */
@NullMarked
package io.infill.cli.console;

import org.jspecify.annotations.NullMarked;
