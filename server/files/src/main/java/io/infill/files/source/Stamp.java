package io.infill.files.source;

/**
 * The part of a row's time that may differ in {@link AlikeRows}, with the range in which such a
 * difference is just as much later or earlier.
 *
 * @param isClock whether it is the time of day, in nanoseconds; else it is the cell's whole number
 * @param decimals how many digits a fraction of a second may have
 */
public record Stamp(boolean isClock, long value, long least, long most, int decimals) {}
