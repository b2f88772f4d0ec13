/** What the user is told while a file is read or written. */
@NullMarked
package io.infill.files.report;

import org.jspecify.annotations.NullMarked;
