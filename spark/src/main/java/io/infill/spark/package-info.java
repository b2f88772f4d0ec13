/** The Spark data source {@code infill}, and its reading side. The packages below are no API. */
@NullMarked
package io.infill.spark;

import org.jspecify.annotations.NullMarked;
