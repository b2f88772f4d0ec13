package io.infill.fill;

import io.infill.engine.DataType;

/**
 * The heading of one column of a result.
 *
 * @param name the title
 * @param type the type of its values
 */
public record Column(String name, DataType type) {}
