package io.infill.files.load;

import io.infill.files.cells.BadCell;
import io.infill.files.sheet.Body;
import io.infill.fill.table.Tablet;
import java.util.List;

/** The series, or the table, that a sheet's rows go to. */
interface Destination {
  /** Returns every lane of every route. */
  List<DeviceLane> lanes();

  /** Returns the route of a row that has the header's shape; its trail may go unused. */
  Route route(Body row, boolean needsTrail) throws BadCell;

  /** Returns whether all rows take the same route. */
  boolean hasOneRoute();

  /** Forgets the rows of an earlier pass. */
  void rewind();

  /** Returns whether the destination is new, and every row has a route. */
  boolean isFresh();

  /** Notes what the database already holds within the range of the lanes' tallies. */
  void countStored();

  /** Writes all of the tablets or none. */
  void write(List<Tablet> tablets);

  /** Returns what is to be marked for the cells that are off in a lane's latest row. */
  List<OffCells.Subject> offIn(DeviceLane lane);

  /** Ends the import of some rows, and describes it. */
  ImportSummary finish(long rows);
}
