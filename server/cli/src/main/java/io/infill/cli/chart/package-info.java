/** Charts of series, as characters or SVG. */
@NullMarked
package io.infill.cli.chart;

import org.jspecify.annotations.NullMarked;
