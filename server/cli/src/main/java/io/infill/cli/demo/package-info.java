/** The {@code demo} command. */
@NullMarked
package io.infill.cli.demo;

import org.jspecify.annotations.NullMarked;
