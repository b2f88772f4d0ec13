package io.infill.fill.expr;

import io.infill.fill.Condition.Comparison;

/**
 * The detail of a {@link Late} test that compares its argument with one parameter, by its index
 * from 0.
 */
public record ParameterComparison(Comparison kind, int index) {}
