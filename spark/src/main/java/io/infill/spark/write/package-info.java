/** Turns a DataFrame into a data set. */
@NullMarked
package io.infill.spark.write;

import org.jspecify.annotations.NullMarked;
