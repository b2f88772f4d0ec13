package io.infill.engine;

import java.util.OptionalLong;

/**
 * The series under one path, which SQL also calls a database. Groups do not nest.
 *
 * @param path the path, such as {@code root.plant}
 * @param ttl how many ticks a point lives, if not for ever
 */
public record StorageGroup(String path, OptionalLong ttl) {}
