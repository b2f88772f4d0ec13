package io.infill.engine.trust;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a database may hold after a crash at one moment.
 *
 * @param states from the newest that must survive a power cut to that of the batch under way
 * @param acknowledged the index of the newest that must survive the death of the process
 */
record Promise(List<Model> states, int acknowledged) {
  static Promise of(Model state) {
    return new Promise(List.of(state), 0);
  }

  Model current() {
    return states.get(acknowledged);
  }

  Promise attempt(Model next) {
    return new Promise(Stream.concat(states.stream(), Stream.of(next)).toList(), acknowledged);
  }

  Promise acknowledge() {
    return new Promise(states, states.size() - 1);
  }

  /** The batch under way was refused, and must never show. */
  Promise withdraw() {
    return new Promise(states.subList(0, acknowledged + 1), acknowledged);
  }

  Promise afterPowerCut() {
    return new Promise(states, 0);
  }

  void require(Model found) {
    if (!states.subList(acknowledged, states.size()).contains(found)) {
      String kind = states.contains(found) ? "Acknowledged batches are lost" : "A wrong state";
      throw new AssertionError(kind + ": " + found.differenceFrom(current()));
    }
  }
}
