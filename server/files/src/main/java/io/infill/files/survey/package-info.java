/** What a pass over all rows settles: the spelling of times, types, missing values and series. */
@NullMarked
package io.infill.files.survey;

import org.jspecify.annotations.NullMarked;
