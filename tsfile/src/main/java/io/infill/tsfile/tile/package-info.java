/** Reads the files of format 2, whose pages lie in tiles. */
package io.infill.tsfile.tile;
