package io.infill.fill.rule;

import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Rule;
import io.infill.fill.plan.Timeline;
import io.infill.fill.scan.DeviceGroups;
import io.infill.fill.scan.ScanView;
import org.jspecify.annotations.Nullable;

/** The groups of a timeline as devices of a stored table, whose series can then be sought in. */
record StoredGroups(ScanView view, DeviceGroups devices) {
  /** Returns null unless each group is some whole devices. */
  static @Nullable StoredGroups of(Lowering lowering, Timeline timeline) {
    return of(lowering, timeline, lowering.lower(timeline.rows()));
  }

  static @Nullable StoredGroups of(Lowering lowering, Timeline timeline, Operator rows) {
    ScanView view = ScanView.of(rows);
    int time = timeline.bounds().time();
    if (view == null
        || time < 0
        || !view.isTime(rows.slot(time))
        || !(timeline.isTable() || view.isUnbounded())) {
      return null;
    }
    DeviceGroups devices =
        DeviceGroups.of(
            view,
            lowering.run.bind(timeline.bounds().condition()),
            lowering.run.bind(timeline.groups()));
    if (devices == null) {
      return null;
    }
    lowering.fire(Rule.SEEK);
    return new StoredGroups(view, devices);
  }
}
