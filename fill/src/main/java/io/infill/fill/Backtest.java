package io.infill.fill;

import java.util.List;
import java.util.OptionalDouble;

/**
 * How well each method fills the stretches that {@link FillQueryExecutor#backtest} hid in a series.
 *
 * @param points the points of the series
 * @param gaps its real gaps: distances of more than one and a half of its steps
 * @param copiesGaps whether the stretches are as long as those; else they lack 1, 3, 12 or 48
 *     values
 * @param stretches how many stretches were hidden, one at a time
 * @param scale how errors are measured
 * @param scores one for each method that suits the series, the one to use first; none if the series
 *     is too short to hide anything
 * @param coverage the share of hidden values inside the estimate's band, of those that had a band
 * @param banded the share of hidden values that had a band
 */
public record Backtest(
    long points,
    long gaps,
    boolean copiesGaps,
    int stretches,
    Scale scale,
    List<Score> scores,
    OptionalDouble coverage,
    double banded) {
  /** What an error is. */
  public enum Scale {
    /** The distance from the true value. */
    NUMBERS,
    /** The shorter arc to the true value, since the series passes between 360 and 0. */
    DEGREES,
    /** 1 for a wrong value and 0 for the right one, since the series holds no numbers. */
    STATES
  }

  /**
   * The result of one method.
   *
   * @param method its name in lower case, as in {@code FILL(linear)}
   * @param fill the method itself
   * @param error the mean error of a hidden value
   */
  public record Score(String method, Fill fill, double error) {}

  /** Copies the scores. */
  public Backtest {
    scores = List.copyOf(scores);
  }
}
