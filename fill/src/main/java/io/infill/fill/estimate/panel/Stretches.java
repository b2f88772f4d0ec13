package io.infill.fill.estimate.panel;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The trials of a panel: stretches as long as its gap, which are hidden and predicted. Each has a
 * few <em>checks</em>, where the truth is compared.
 */
final class Stretches {
  private static final int LEAST = 10;
  private static final int MOST = 48;
  private static final int CHECKS_EACH = 4;

  /** Past the last reading, near and far cells differ more, and so need more checks. */
  private static final int OPEN_CHECKS_EACH = 8;

  /** Gaps of a row or two have fewer checks each, and so more trials. */
  private static final int LEAST_CHECKS = 144;

  /** Past the last reading, checks crowd toward the start by this power, as questions do. */
  private static final double CROWDING = 1.5;

  /** Multiples of this are spread evenly, and fall into step with no rhythm. */
  private static final double GOLDEN = 0.6180339887498949;

  /** A cell of the trial that starts at a row. */
  record Check(int start, int cell) {}

  /** The rows at which they start. They lie closer together near the gap. */
  final List<Integer> starts = new ArrayList<>();

  /** In the order of their trials. */
  final List<Check> checks = new ArrayList<>();

  private final Panel panel;

  Stretches(Panel panel) {
    this.panel = panel;
    int[] whole = possible(false);
    // Where the history is short, trials with one end in the gap itself must do.
    boolean areLopsided = !panel.isOpen && whole.length < panel.length;
    int[] possible = areLopsided ? possible(true) : whole;
    int each = Math.min(panel.isOpen ? OPEN_CHECKS_EACH : CHECKS_EACH, panel.length - 1);
    double total = 0;
    for (int start : possible) {
      total += weight(start);
    }
    double apart = total / Math.max(MOST, LEAST_CHECKS / each);
    double passed = 0;
    for (int start : possible) {
      passed += weight(start) / apart;
      double phase = starts.size() * GOLDEN % 1;
      if (passed >= starts.size() + phase) {
        add(start, each, phase);
      }
    }
  }

  boolean areEnough() {
    return starts.size() >= LEAST && checks.size() >= LEAST;
  }

  private double weight(int start) {
    return panel.weights[start] > 0 ? panel.weights[start] : panel.weights[start + panel.length];
  }

  private int[] possible(boolean lopsided) {
    int count = panel.isOpen ? panel.start : panel.rows - panel.length;
    return IntStream.range(0, count).filter(start -> isPossible(start, lopsided)).toArray();
  }

  private boolean isPossible(int start, boolean lopsided) {
    if (panel.isOpen) {
      return panel.weights[start] > 0;
    }
    int end = start + panel.length;
    boolean hasStart = panel.weights[start] > 0 || (lopsided && panel.isInGap(start));
    boolean hasEnd = panel.weights[end] > 0 || (lopsided && panel.isInGap(end));
    boolean isReset = panel.isCounter && panel.readings[end] < panel.readings[start];
    return hasStart && hasEnd && !isReset && start != panel.start && weight(start) > 0;
  }

  private void add(int start, int each, double phase) {
    starts.add(start);
    int first = panel.isInGap(start) ? panel.start + panel.length - start : 1;
    int last =
        start < panel.start ? Math.min(panel.length - 1, panel.start - start) : panel.length - 1;
    int count = Math.min(each, last - first + 1);
    for (int i = 0; i < count; i++) {
      double place = (i + phase) / count;
      int cell =
          first + (int) ((last - first + 1) * (panel.isOpen ? Math.pow(place, CROWDING) : place));
      if (isKnown(start, cell)) {
        checks.add(new Check(start, cell));
      }
    }
  }

  boolean isKnown(int start, int cell) {
    return panel.weights[Math.min(panel.rows - 1, start + cell)] > 0;
  }
}
