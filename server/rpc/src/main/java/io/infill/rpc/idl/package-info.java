/**
 * The structs that Thrift generates from messages.thrift. It marks even required fields as
 * nullable, though it refuses a message without them, so the null checker is told to ignore its
 * marks.
 */
@NullUnmarked
package io.infill.rpc.idl;

import org.jspecify.annotations.NullUnmarked;
