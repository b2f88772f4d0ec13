/** What files of every version have: the framing, the root and the time index. */
package io.infill.tsfile.file;
