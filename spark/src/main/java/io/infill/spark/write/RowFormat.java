package io.infill.spark.write;

import io.infill.engine.detached.FolderWriter;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * How the rows of a DataFrame become points. Before the shuffle it gives each row the key of its
 * subject, a series or a device; after it, it finds or creates that subject's series.
 */
interface RowFormat extends Serializable {
  /**
   * Where a subject's values go.
   *
   * @param ids the series of each column
   * @param timed how many of the first columns have the row's time; the rest are attributes
   * @param marker the series that notes each row, or -1
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Destination(List<InputColumn> columns, int[] ids, int timed, int marker) {}

  /** Returns what packs rows, for one thread. */
  Consumer<InternalRow> packer(Packets out);

  /** Defines what every folder has, whatever its rows, and returns what finds a key's series. */
  Function<UTF8String, Destination> resolver(FolderWriter out);
}
