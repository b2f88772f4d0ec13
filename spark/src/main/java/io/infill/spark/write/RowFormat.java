package io.infill.spark.write;

import com.esotericsoftware.kryo.io.Input;
import io.infill.engine.detached.FolderWriter;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * How the rows of a DataFrame become points. Before the shuffle it names the subject of each row, a
 * series or a device; after it, it finds or creates that subject's series.
 */
interface RowFormat extends Serializable {
  /** Packs rows. For one thread. */
  interface RowPacker {
    void pack(InternalRow row);
  }

  /**
   * Where a subject's values go.
   *
   * @param ids the series of each column
   * @param timed how many of the first columns have the row's time; the rest are attributes
   * @param marker the series that notes each row, or -1
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Target(List<InputColumn> columns, int[] ids, int timed, int marker) {}

  RowPacker packer(Packets out);

  /** Defines what every folder has, whatever its rows. */
  default void prepare(FolderWriter out) {}

  /** Reads the description that the packer gave a subject. */
  Target resolve(Input description, FolderWriter out);
}
