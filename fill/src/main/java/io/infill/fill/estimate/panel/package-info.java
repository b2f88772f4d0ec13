/**
 * Predicts the missing rows of one column from other columns. It knows arrays only: no storage, and
 * no times. NaN means "unknown".
 *
 * <p>A {@link io.infill.fill.estimate.panel.Panel} keeps the columns that track the series best,
 * and {@code Companions} drops those that break in the gap and fills the holes of the rest. Two
 * {@code Regression}s, of levels and of changes, and the {@code NearestRows} each predict every
 * row. A {@code Carry} takes what each of them missed beside the gap into it. {@code Stretches}
 * whose truth is known are hidden and predicted. A {@code Blend} mixes the three and the plain line
 * as those trials advise, and {@code PanelFit} takes the band from their errors.
 */
package io.infill.fill.estimate.panel;
