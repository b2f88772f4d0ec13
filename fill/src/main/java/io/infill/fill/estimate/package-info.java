/**
 * Estimates the values in a gap, and how far off they may be.
 *
 * <p>An estimate is the straight line across the gap plus a weighted sum of {@link
 * io.infill.fill.estimate.Hints}: how the series bent at the same hours of other days and weeks,
 * its slope on each side, and how the device's other sensors bent meanwhile. Nothing is assumed
 * about which hints help. The weights come from {@link io.infill.fill.estimate.Trials}: stretches
 * nearby, as long as the gap, whose true values are known. Half of the trials are predicted from
 * the other half; the errors say how far to trust the weights, and give the band.
 *
 * <p>With PEERS, and past the last reading, a {@code PeerModel} lays the series and the other
 * devices on a {@code Lattice} of rows, has {@link io.infill.fill.estimate.panel} predict the gap,
 * and mixes that with the series' own model by their errors in the trials.
 *
 * <table>
 *   <caption>The parts, from the outside in</caption>
 *   <tr><td>{@code Estimates}<td>the operator, which writes cells
 *   <tr><td>{@code Estimator}<td>finds the {@code Gap} that holds a time, and keeps its model
 *   <tr><td>{@code GapModel}<td>the value and the band, from {@code Trials} and a {@code Fitter}
 *   <tr><td>{@code Kin}, {@code Sketch}<td>the other series, and how few are picked from many
 *   <tr><td>{@code Curve}<td>a series as seen from one gap: a value at any time near a reading
 *   <tr><td>{@code Track}, {@code Tracks}<td>readings in memory, shared between nearby gaps
 *   <tr><td>{@code Readings}<td>where they come from: points, or the results of windows
 * </table>
 *
 * <p>A model is a function of the readings alone. What is cached, the order of the rows and the
 * range of the query never change it. Inside a model, times are offsets from the start of the gap,
 * and NaN means "unknown", which arithmetic carries along.
 */
package io.infill.fill.estimate;
