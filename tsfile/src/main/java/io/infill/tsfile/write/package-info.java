/** Cuts series into pages, and writes them as a file. */
package io.infill.tsfile.write;
