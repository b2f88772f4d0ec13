/** The commands that read and write users' files: import, export and fill. */
@NullMarked
package io.infill.cli.files;

import org.jspecify.annotations.NullMarked;
