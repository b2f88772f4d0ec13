/** What a whole file says: its header, its time column and how to read each column. */
@NullMarked
package io.infill.files.sheet;

import org.jspecify.annotations.NullMarked;
