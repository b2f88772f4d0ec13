package io.infill.spark;

import static io.infill.spark.LocalSpark.load;
import static io.infill.spark.LocalSpark.save;
import static io.infill.spark.WriteTest.folders;
import static io.infill.spark.WriteTest.points;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.infill.spark.store.Commit;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A write is all or nothing. */
class CommitTest {
  private static final String NEW = "('root.a.d.s', 1L, 2), ('root.a.e.s', 1L, 3)";

  /** What happens once as a file is created: before it shows, or with "mid-step" after. */
  private static final AtomicReference<Consumer<Path>> STEP = new AtomicReference<>(file -> {});

  @TempDir Path set;

  /** Local files that cannot be renamed. Creating one whose name ends in a given way fails. */
  public static final class Failing extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("failing:///");
    }

    @Override
    public FileStatus getFileStatus(org.apache.hadoop.fs.Path path) throws IOException {
      FileStatus local = super.getFileStatus(path);
      return new FileStatus(local.getLen(), local.isDirectory(), 1, 1, 0, local.getPath());
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to) {
      throw new AssertionError("renamed " + from);
    }

    @Override
    public FSDataOutputStream create(
        org.apache.hadoop.fs.Path path,
        boolean overwrite,
        int buffer,
        short copies,
        long block,
        Progressable progress)
        throws IOException {
      String when = getConf().get("failing.when");
      if (when.endsWith("step") && path.getName().endsWith(getConf().get("failing.name"))) {
        FSDataOutputStream early =
            when.equals("mid-step")
                ? super.create(path, overwrite, buffer, copies, block, progress)
                : null;
        STEP.getAndSet(file -> {}).accept(Path.of(path.toUri().getPath()));
        return early != null
            ? early
            : super.create(path, overwrite, buffer, copies, block, progress);
      }
      boolean retried = TaskContext.get() != null && TaskContext.get().attemptNumber() > 0;
      boolean fails =
          path.getName().endsWith(getConf().get("failing.name"))
              && !(when.equals("once") && retried);
      if (fails && when.equals("before")) {
        throw new IOException("the store failed");
      }
      FSDataOutputStream out = super.create(path, overwrite, buffer, copies, block, progress);
      if (fails) {
        out.close();
        throw new IOException("the store failed");
      }
      return out;
    }
  }

  private void saveFailing(String mode, String name, String when) {
    String options =
        "fs.failing.impl.disable.cache=true fs.failing.impl=%s failing.name=%s failing.when=%s"
            .formatted(Failing.class.getName(), name, when);
    save(points(NEW), mode, options, Path.of("failing:" + set));
  }

  private List<String> stored() {
    return Answers.ofPoints(load("timeType=long", set));
  }

  @Test
  void aFailureAtAnyStepLeavesWhatWasThere() throws IOException {
    assertThatThrownBy(() -> saveFailing("append", ".done", "before"))
        .hasStackTraceContaining("the store failed");
    assertThatThrownBy(this::stored).hasMessageContaining("No write to");
    save(points("('root.a.d.s', 1L, 1)"), "errorifexists", "parts=1", set);
    for (String name : List.of(".infill", ".schema", "MANIFEST", ".folders", ".done")) {
      String when = name.equals(".done") ? "before" : "after";
      assertThatThrownBy(
              () -> saveFailing(name.length() % 2 == 0 ? "append" : "overwrite", name, when))
          .hasStackTraceContaining("the store failed");
      assertThat(stored()).as(name).containsExactly("root.a.d.s 1 1");
      assertThat(folders(set)).hasSize(1);
    }
    saveFailing("append", ".done", "after");
    assertThat(stored()).containsExactly("root.a.d.s 1 2", "root.a.e.s 1 3");
  }

  private Path entry(String ending) throws IOException {
    try (Stream<Path> entries = Files.list(set.resolve("_commits"))) {
      return entries.filter(path -> path.toString().endsWith(ending)).max(Path::compareTo).get();
    }
  }

  @Test
  void aDriverThatDiesBeforeItsMarkerLeavesNothingAndBlocksNobody() throws IOException {
    save(points("('root.a.d.s', 1L, 1)"), "append", "parts=1", set);
    save(points(NEW), "append", "", set);
    Path marker = entry(".done");
    Files.delete(marker);
    // Another died while it wrote its list.
    Files.createFile(marker.resolveSibling("000000000000000002-abc.folders"));
    assertThat(stored()).containsExactly("root.a.d.s 1 1");

    save(points("('root.a.d.s', 2L, 5)"), "append", "", set);
    assertThat(folders(set)).hasSize(2);
    Files.createFile(marker);
    assertThat(stored()).containsExactly("root.a.d.s 1 1", "root.a.d.s 2 5");
  }

  @Test
  void aMarkerThatLandsAfterItsWriteFailedChangesNothing() throws IOException {
    save(points("('root.a.d.s', 1L, 1)"), "append", "parts=1", set);
    List<Path> markers = new ArrayList<>();
    STEP.set(
        marker -> {
          markers.add(marker);
          throw new IllegalStateException("the store timed out");
        });
    assertThatThrownBy(() -> saveFailing("overwrite", ".done", "step"))
        .hasStackTraceContaining("the store timed out");
    Files.createFile(markers.get(0));
    assertThat(stored()).containsExactly("root.a.d.s 1 1");
    save(points("('root.a.d.s', 2L, 5)"), "append", "", set);
    assertThat(stored()).containsExactly("root.a.d.s 1 1", "root.a.d.s 2 5");
  }

  @Test
  void aSlowDriverThatWasTakenForDeadWritesAgain() {
    save(points("('root.a.d.s', 1L, 1)"), "append", "parts=1", set);
    STEP.set(marker -> save(points("('root.a.d.s', 2L, 5)"), "append", "", set));
    saveFailing("append", ".done", "step");
    assertThat(stored()).containsExactly("root.a.d.s 1 2", "root.a.d.s 2 5", "root.a.e.s 1 3");
  }

  @Test
  void aWriteThatSucceededCannotBeUndoneByASlowRival() throws IOException {
    save(points("('root.a.d.s', 1L, 1)"), "append", "parts=1", set);
    List<Path> lists = new ArrayList<>();
    STEP.set(
        marker -> {
          lists.add(Path.of(marker.toString().replace(".done", ".folders")));
          Path rival = marker.resolveSibling("000000000000000002-abc.folders");
          assertDoesNotThrow(() -> Files.createFile(rival));
        });
    saveFailing("overwrite", ".done", "step");
    // The rival had found that list without a marker, and only now gets to delete it.
    Files.delete(lists.get(0));
    assertThat(stored()).containsExactly("root.a.d.s 1 2", "root.a.e.s 1 3");
  }

  @Test
  void aWriteThatOthersBuiltOnAtOnceIsNotRepeated() {
    STEP.set(
        marker -> {
          for (int value = 7; value <= 8; value++) {
            save(points("('root.a.d.s', 1L, " + value + ")"), "append", "", set);
          }
        });
    saveFailing("append", ".done", "mid-step");
    assertThat(stored()).containsExactly("root.a.d.s 1 8", "root.a.e.s 1 3");
  }

  @Test
  void onlyOneAttemptOfATaskCounts() throws IOException {
    saveFailing("append", "MANIFEST", "once");
    List<Path> written = folders(set);
    assertThat(stored()).containsExactly("root.a.d.s 1 2", "root.a.e.s 1 3");
    assertThat(written)
        .allMatch(folder -> Files.exists(folder.resolve("MANIFEST")))
        .hasSizeLessThan(3);

    // A speculative attempt that finishes after the job is over.
    Path late = Histories.simple(set.resolve(Commit.folderName(0, 1, "abc", 99)), "ms", 5);
    assertThat(stored()).hasSize(2);
    save(points("('root.a.d.s', 2L, 2)"), "append", "", set);
    assertThat(late).doesNotExist();
    assertThat(stored()).hasSize(3);
  }

  @Test
  void appendsAtTheSameTimeAllCount() {
    LocalSpark.session();
    IntStream.range(0, 3)
        .mapToObj(
            job ->
                CompletableFuture.runAsync(
                    () ->
                        save(
                            points("('root.a.d%d.s', 1L, 1)".formatted(job)),
                            "append",
                            "parts=1",
                            set),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(stored()).containsExactly("root.a.d0.s 1 1", "root.a.d1.s 1 1", "root.a.d2.s 1 1");
  }

  @Test
  void aDamagedCommitOrALostFolderFailsTheLoad() throws IOException {
    save(points(NEW), "append", "parts=1", set);
    Path list = entry(".folders");
    String text = Files.readString(list);
    Files.writeString(list, text.replaceFirst("part-.*\n", ""));
    assertThatThrownBy(this::stored).hasMessageContaining(list + " is corrupt");
    Files.delete(list);
    assertThatThrownBy(this::stored).hasMessageContaining(list.toString());
    Files.writeString(list, text);
    Path folder = folders(set).get(0);
    FileUtil.fullyDelete(folder.toFile());
    assertThatThrownBy(this::stored).hasMessageContaining(folder.toString());
  }
}
