/** Columns of times and values, which are read in place. */
package io.infill.tsfile.encoding;
