/** Bytes and bits: reading, writing and compressing them. */
package io.infill.tsfile.io;
