/** Results as tables, CSV, JSON and charts. */
@NullMarked
package io.infill.cli.output;

import org.jspecify.annotations.NullMarked;
