/** Commands that check, copy and describe a database folder. */
@NullMarked
package io.infill.cli.folder;

import org.jspecify.annotations.NullMarked;
