package io.infill.cli.files.load;

import io.infill.cli.backend.Tablet;
import io.infill.cli.files.cells.BadCell;
import io.infill.cli.files.text.Row;
import java.util.List;

/** The series, or the table, that a sheet's rows go to. */
interface Destination {
  /** Returns every lane of every route. */
  List<Lane> lanes();

  /** Returns the route of a row that has the header's shape. */
  Route route(Row row) throws BadCell;

  /** Forgets the rows of an earlier pass. */
  void rewind();

  /** Returns whether the destination is new, and every row has a route. */
  boolean isFresh();

  /** Counts what the database holds within the range of the lanes' tallies. */
  long countStored();

  /** Writes all of the tablets or none. */
  void write(List<Tablet> tablets);

  /** Describes an import of some rows, given the count from before it. */
  Summary summarize(long rows, long storedBefore);
}
