package io.infill.engine.trust;

/** The same, in a folder of rows from many devices. */
class FleetRepairTest extends RepairTest {
  @Override
  Workload.Shape shape() {
    return Workload.Shape.FLEET;
  }
}
