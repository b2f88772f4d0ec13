/** What a whole file says: its header, its time column and how to read each column. */
@NullMarked
package io.infill.cli.files.sheet;

import org.jspecify.annotations.NullMarked;
