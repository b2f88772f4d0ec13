/** The database that a file is loaded into, here or on a server. */
@NullMarked
package io.infill.files.store;

import org.jspecify.annotations.NullMarked;
