/** Options and types, as reading and writing share them. */
@NullMarked
package io.infill.spark.common;

import org.jspecify.annotations.NullMarked;
