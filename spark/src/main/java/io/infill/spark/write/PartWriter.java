package io.infill.spark.write;

import io.infill.engine.TimePrecision;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.FolderWriter;
import io.infill.spark.store.Commit;
import io.infill.spark.store.DataSet;
import io.infill.spark.store.HadoopStore;
import io.infill.spark.write.RowFormat.Destination;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.SerializableConfiguration;
import scala.Tuple3;

/**
 * The task that writes one part's packets as a new folder. It returns the name, how many values it
 * was given and how many it stored. Each attempt has a folder of its own, which counts only if the
 * driver commits that name.
 *
 * @param base what the write adds to; it has no folders for a first write or an overwrite
 * @param memory how many bytes of points a task may hold, or 0 for a share of its heap
 */
record PartWriter(
    String root,
    Broadcast<SerializableConfiguration> hadoop,
    Commit base,
    String job,
    RowFormat format,
    TimePrecision precision,
    long memory)
    implements Function2<Integer, Iterator<byte[]>, Iterator<Tuple3<String, Long, Long>>> {
  static final long MOST_MEMORY = 1 << 30;

  /** Large enough for an object store, and with an index that a narrow query can afford. */
  private static final long FILE_BYTES = 32 << 20;

  @Override
  public Iterator<Tuple3<String, Long, Long>> call(Integer part, Iterator<byte[]> packets)
      throws IOException {
    // The first part always has a folder, from which a later write learns precision and tables.
    if (part != 0 && !packets.hasNext()) {
      return Collections.emptyIterator();
    }
    DataSet set = new DataSet(new HadoopStore(hadoop.value().value()), root);
    List<String> earlier = base.foldersOf(part);
    FolderImage known = earlier.isEmpty() ? null : set.site(earlier);
    String name =
        Commit.folderName(part, base.number() + 1, job, TaskContext.get().taskAttemptId());
    File scratch = SparkEnv.get().blockManager().diskBlockManager().createTempLocalBlock()._2();
    Files.createDirectories(scratch.toPath());
    try (FolderWriter out = new FolderWriter(known, precision, scratch.toPath(), budget())) {
      // The ids that are no attribute or marker.
      BitSet values = new BitSet();
      Function<UTF8String, Destination> resolver =
          format
              .resolver(out)
              .andThen(
                  found -> {
                    Arrays.stream(found.ids(), 0, found.timed()).forEach(values::set);
                    return found;
                  });
      long given = 0;
      List<Destination> targets = new ArrayList<>();
      while (packets.hasNext()) {
        given += Packets.unpack(packets.next(), targets, resolver, out);
      }
      out.finish(set.store(), set.pathOf(name), FILE_BYTES);
      long stored = values.stream().mapToLong(out::pointsStored).sum();
      return List.of(new Tuple3<>(name, given, stored)).iterator();
    } finally {
      FileUtil.fullyDelete(scratch);
    }
  }

  private long budget() {
    Runtime runtime = Runtime.getRuntime();
    int slots = SparkEnv.get().conf().getInt("spark.executor.cores", runtime.availableProcessors());
    return memory > 0 ? memory : Math.min(MOST_MEMORY, runtime.maxMemory() / 4 / slots);
  }
}
