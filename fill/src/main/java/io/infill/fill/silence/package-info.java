/**
 * Where series lack readings. {@link io.infill.fill.time.Cadence} is the one rule for a gap, and
 * {@link io.infill.fill.time.StepLearner} the one way to learn a step.
 */
package io.infill.fill.silence;
