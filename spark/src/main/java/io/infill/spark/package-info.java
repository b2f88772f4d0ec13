/** Reads database folders from Spark: {@code spark.read().format("infill").load(folders)}. */
@NullMarked
package io.infill.spark;

import org.jspecify.annotations.NullMarked;
