/** Folders and data sets on Hadoop's file systems. */
@NullMarked
package io.infill.spark.store;

import org.jspecify.annotations.NullMarked;
