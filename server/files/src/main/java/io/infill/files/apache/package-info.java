/** Apache TsFile and IoTDB's data folders. Only this package touches Apache's library. */
@NullMarked
package io.infill.files.apache;

import org.jspecify.annotations.NullMarked;
