/** The {@code sql} command and its shell. */
@NullMarked
package io.infill.cli.sql;

import org.jspecify.annotations.NullMarked;
