/** Points as they travel between the layers, and their statistics. */
package io.infill.tsfile.value;
