package io.infill.fill.estimate;

/** What has been learned about one gap: the value and the band at any time inside it. */
interface GapFit {
  /** A trial's errors are given at up to this many places. */
  int TRIAL_PLACES = 32;

  double value(long time);

  /** Returns the lower end of the band around the value at a time, or NaN if there is no band. */
  double low(long time, double value);

  /** Returns the upper end. */
  double high(long time, double value);

  /** Returns the trials' error as a share of the plain method's; 1 if it is that method. */
  double errorShare();

  /** See {@link Estimator#trialErrors}. */
  double[][] trialErrors();
}
