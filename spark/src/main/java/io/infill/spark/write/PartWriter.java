package io.infill.spark.write;

import io.infill.engine.TimePrecision;
import io.infill.engine.folder.BulkWriter;
import io.infill.engine.io.LocalDirectory;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.store.FileEntry;
import io.infill.spark.store.Commit;
import io.infill.spark.store.DataSet;
import io.infill.spark.store.Folder;
import io.infill.spark.store.HadoopDirectory;
import io.infill.spark.write.RowFormat.Target;
import io.infill.tsfile.io.ByteReader;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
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
    URI location,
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
    DataSet set = new DataSet(new HadoopDirectory(new Path(location), hadoop.value().value()));
    List<String> earlier = base.foldersOf(part);
    Catalog known = earlier.isEmpty() ? Catalog.empty() : set.site(earlier).catalog();
    String name =
        Commit.folderName(part, base.number() + 1, job, TaskContext.get().taskAttemptId());
    File scratch = SparkEnv.get().blockManager().diskBlockManager().createTempLocalBlock()._2();
    Files.createDirectories(scratch.toPath());
    try (BulkWriter out = new BulkWriter(known, new LocalDirectory(scratch.toPath()), budget())) {
      format.prepare(out, precision);
      BitSet used = new BitSet();
      BitSet values = new BitSet();
      long given = 0;
      List<Target> targets = new ArrayList<>();
      while (packets.hasNext()) {
        given += Packets.unpack(packets.next(), targets, in -> resolve(in, out, used, values), out);
      }
      HadoopDirectory folder = set.root().child(name);
      List<FileEntry> files = out.finish(folder, FILE_BYTES);
      Catalog own = earlier.isEmpty() ? out.catalog() : devicesOf(used, out.catalog());
      Folder.complete(folder, precision, own, files);
      return List.of(new Tuple3<>(name, given, out.pointsStored(values))).iterator();
    } finally {
      FileUtil.fullyDelete(scratch);
    }
  }

  private long budget() {
    Runtime runtime = Runtime.getRuntime();
    int slots = SparkEnv.get().conf().getInt("spark.executor.cores", runtime.availableProcessors());
    return memory > 0 ? memory : Math.min(MOST_MEMORY, runtime.maxMemory() / 4 / slots);
  }

  /** Notes the ids that a subject has, and those of them that are no attribute or marker. */
  private Target resolve(ByteReader description, BulkWriter out, BitSet used, BitSet values) {
    Target target = format.resolve(description, out);
    Arrays.stream(target.ids()).forEach(used::set);
    Arrays.stream(target.ids(), 0, target.timed()).forEach(values::set);
    if (target.marker() >= 0) {
      used.set(target.marker());
    }
    return target;
  }

  /** Leaves out the devices that only earlier writes have points of. */
  private static Catalog devicesOf(BitSet used, Catalog all) {
    List<SchemaChange> changes = new ArrayList<>();
    all.describe(changes::add);
    Set<String> devices = new HashSet<>();
    used.stream().forEach(id -> devices.add(all.require(id).device()));
    Catalog own = Catalog.empty();
    for (SchemaChange change : changes) {
      if (change instanceof SchemaChange.AddSeries add) {
        if (devices.contains(add.device())) {
          var group = Objects.requireNonNull(all.groups().holding(add.device()));
          own = own.with(new SchemaChange.PutGroup(group)).with(add);
        }
      } else if (change instanceof SchemaChange.SetProperties set) {
        own = own.find(set.id()) == null ? own : own.with(set);
      } else if (!(change instanceof SchemaChange.PutGroup put)
          || ReservedNames.holds(put.group().path())) {
        own = own.with(change);
      }
    }
    return own;
  }
}
