package io.infill.spark;

import static io.infill.spark.LocalSpark.load;
import static io.infill.spark.LocalSpark.save;
import static io.infill.spark.WriteTest.folders;
import static io.infill.spark.WriteTest.points;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.spark.store.Commit;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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
    Path list;
    try (Stream<Path> entries = Files.list(set.resolve("_commits"))) {
      list = entries.filter(path -> path.toString().endsWith(".folders")).findFirst().get();
    }
    String text = Files.readString(list);
    Files.writeString(list, text.replaceFirst("part-.*\n", ""));
    assertThatThrownBy(this::stored).hasMessageContaining(list + " is corrupt");
    Files.writeString(list, text);
    Path folder = folders(set).get(0);
    FileUtil.fullyDelete(folder.toFile());
    assertThatThrownBy(this::stored).hasMessageContaining(folder.toString());
  }
}
