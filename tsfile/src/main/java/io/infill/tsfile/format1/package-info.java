/** Reads the files of format 1, whose pages lie in chunks. */
package io.infill.tsfile.format1;
