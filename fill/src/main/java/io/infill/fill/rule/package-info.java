/**
 * Turns a logical plan into the operators of one run. {@link io.infill.fill.rule.Lowering} walks
 * the plan, and {@link io.infill.fill.operator.Rule} lists the shortcuts that it takes.
 */
package io.infill.fill.rule;
