/**
 * Sets bad readings aside, notes time off, and takes both back.
 *
 * <p>A bad point is deleted from its series and written to a hidden companion, in one atomic write.
 * No reader therefore knows of marks, and unmarked data pays nothing. Time off is a point in
 * another companion, which {@link io.infill.fill.read.TimeOff} reads.
 */
package io.infill.fill.mark;
