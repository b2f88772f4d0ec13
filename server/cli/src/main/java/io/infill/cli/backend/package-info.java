/** The place, embedded or remote, that runs statements and takes writes. */
@NullMarked
package io.infill.cli.backend;

import org.jspecify.annotations.NullMarked;
