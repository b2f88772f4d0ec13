package io.infill.spark;

import static io.infill.spark.LocalSpark.lines;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.detached.ObjectStore;
import io.infill.engine.detached.ObjectStore.RangeReader;
import io.infill.spark.store.HadoopStore;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HadoopStoreTest {
  @TempDir Path folder;

  /** Local files under another scheme. The first read of every other stream is interrupted. */
  public static final class Restless extends RawLocalFileSystem {
    private int opened;

    @Override
    public URI getUri() {
      return URI.create("restless:///");
    }

    @Override
    public FileStatus getFileStatus(org.apache.hadoop.fs.Path path) throws IOException {
      FileStatus local = super.getFileStatus(path);
      return new FileStatus(local.getLen(), local.isDirectory(), 1, 1, 0, local.getPath());
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
      FSDataInputStream stream = super.open(path, buffer);
      if (!getConf().getBoolean("restless.interrupts", false) || opened++ % 2 == 1) {
        return stream;
      }
      return new FSDataInputStream(stream) {
        @Override
        public void readFully(long at, byte[] into, int offset, int length) throws IOException {
          throw new InterruptedIOException();
        }
      };
    }
  }

  private static ObjectStore store() {
    Configuration hadoop = new Configuration();
    hadoop.set("fs.restless.impl", Restless.class.getName());
    hadoop.setBoolean("fs.restless.impl.disable.cache", true);
    hadoop.setBoolean("restless.interrupts", true);
    return new HadoopStore(hadoop);
  }

  @Test
  void keepsTheContractOfAStore() throws IOException {
    Files.write(folder.resolve("f"), new byte[] {1, 2, 3});
    ObjectStore store = store();
    assertThat(store.list("file:" + folder)).isEqualTo(Map.of("f", 3L));
    assertThat(store.list("file:" + folder + "/none")).isEmpty();
    String missing = "file:" + folder + "/g";
    assertThatThrownBy(() -> store.length(missing)).isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(() -> store.open(missing, 3)).isInstanceOf(NoSuchFileException.class);
    assertThat(store.length("file:" + folder + "/f")).isEqualTo(3);
    try (RangeReader input = store.open("file:" + folder + "/f", 3)) {
      assertThatThrownBy(() -> input.read(2, new byte[2], 0, 2)).isInstanceOf(EOFException.class);
      byte[] into = new byte[3];
      Thread.currentThread().interrupt();
      input.read(1, into, 1, 2);
      assertThat(Thread.interrupted()).isTrue();
      assertThat(into).containsExactly(0, 2, 3);
    }
  }

  @Test
  void anInterruptDuringAReadIsPutOff() throws IOException {
    Files.write(folder.resolve("f"), new byte[] {1, 2, 3});
    try (RangeReader input = store().open("restless:" + folder + "/f", 3)) {
      byte[] into = new byte[3];
      input.read(0, into, 0, 3);
      assertThat(Thread.interrupted()).isTrue();
      assertThat(into).containsExactly(1, 2, 3);
    }
  }

  @Test
  void optionsWithADotReachHadoopOnTheExecutors() {
    Histories.simple(folder, "ms", 4);
    String options =
        "fs.restless.impl.disable.cache=true fs.restless.impl=" + Restless.class.getName();
    assertThat(
            lines(
                LocalSpark.load(options, Path.of("restless:" + folder)).select("folder", "value")))
        .containsExactly("restless:" + folder + " 4.0");
  }
}
