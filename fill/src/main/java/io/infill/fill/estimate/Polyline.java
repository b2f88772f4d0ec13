package io.infill.fill.estimate;

import java.util.Arrays;

/** Straight lines through two or more knots, at ascending places. */
final class Polyline {
  private double[] places = new double[8];
  private double[] values = new double[places.length];
  private int size;

  void add(double place, double value) {
    if (size == places.length) {
      places = Arrays.copyOf(places, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    places[size] = place;
    values[size++] = value;
  }

  int size() {
    return size;
  }

  double last() {
    return values[size - 1];
  }

  double area(double from, double to) {
    double area = 0;
    double place = from;
    double value = at(from);
    for (int knot = knotBefore(from) + 1; knot < size && place < to; knot++) {
      double next = Math.min(to, places[knot]);
      double nextValue = next < to ? values[knot] : at(next);
      area += (value / 2 + nextValue / 2) * (next - place);
      place = next;
      value = nextValue;
    }
    return area;
  }

  double at(double place) {
    int knot = knotBefore(place);
    double share = (place - places[knot]) / (places[knot + 1] - places[knot]);
    return share >= 1 ? values[knot + 1] : values[knot] + (values[knot + 1] - values[knot]) * share;
  }

  private int knotBefore(double place) {
    int found = Arrays.binarySearch(places, 0, size, place);
    return Math.min(size - 2, found >= 0 ? found : -found - 2);
  }
}
