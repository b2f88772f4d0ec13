/** What the user may say about a file. */
@NullMarked
package io.infill.files.options;

import org.jspecify.annotations.NullMarked;
