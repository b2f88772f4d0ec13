package io.infill.benchmark.suite;

import io.infill.benchmark.data.Dataset;
import io.infill.benchmark.data.Rows;
import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Jvm;
import io.infill.benchmark.store.Folders;
import io.infill.benchmark.store.Inspectable;
import io.infill.benchmark.store.PlainArrays;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A dataset and the store that holds it, loaded once for all the workloads of a job. */
final class Stage {
  private static final int SPOT_CHECKS = 64;

  private final Job job;
  private final Dataset data;
  private final boolean smallest;
  private final Path root;
  private @Nullable Questions questions;
  private @Nullable Store store;
  private @Nullable Site site;
  private boolean written;
  private boolean ready;
  private int sites;

  Stage(Job job, Dataset data, boolean smallest) throws IOException {
    this.smallest = smallest;
    this.job = job;
    this.data = data;
    root = Files.createTempDirectory(job.scratch(), "stage");
  }

  /** JMH makes the suites' objects itself, so only a static can carry data from one to the next. */
  static Stage ofThisJvm() {
    return OfThisJvm.STAGE;
  }

  Job job() {
    return job;
  }

  Dataset data() {
    return data;
  }

  synchronized Questions questions() {
    if (questions == null) {
      boolean few = job.effort().scale() < 1 || job.state().isCold();
      questions = new Questions(data, few ? Questions.MANY / 16 : Questions.MANY);
    }
    return questions;
  }

  synchronized Reader reader() throws Exception {
    if (job.isClient()) {
      return Drivers.named("session.SessionReader", Reader.class)
          .getConstructor(Site.class, int.class)
          .newInstance(siteAt(root), job.port());
    }
    return job.system() == Contender.LIMIT ? new PlainArrays(data) : loaded().reader();
  }

  /** Replaces the store by an empty one. */
  synchronized Store empty() throws Exception {
    discard();
    site = siteAt(Files.createDirectory(root.resolve("store" + sites++)));
    store =
        Drivers.of(job.system(), "Store", Store.class).getConstructor(Site.class).newInstance(site);
    return store;
  }

  /** Notes that the last empty store has been given all the data and flushed. */
  synchronized void written() {
    written = true;
  }

  /** Returns the store with all the data in it, ready for queries. */
  synchronized Store loaded() throws Exception {
    if (!written) {
      load(empty());
      written = true;
    }
    Store full = Objects.requireNonNull(store);
    if (!ready) {
      full.prepare();
      verify(full);
      ready = true;
    }
    return full;
  }

  Inspectable inspectable() throws Exception {
    return (Inspectable) loaded();
  }

  synchronized void discard() throws IOException {
    if (store != null && site != null) {
      store.close();
      Folders.delete(site.folder());
    }
    store = null;
    written = false;
    ready = false;
  }

  private void load(Store empty) throws Exception {
    for (int round = 0; round < data.rounds(); round++) {
      for (Rows batch : data.round(round)) {
        empty.write(batch);
      }
      if (job.state().isFragmented()) {
        empty.flush();
      }
    }
    empty.flush();
  }

  /** A speed or a size counts only if the data is there. Infill must give back every point. */
  private void verify(Store full) throws Exception {
    Reader reader = full.reader();
    Questions sample = new Questions(data, SPOT_CHECKS);
    for (int i = 0; i < SPOT_CHECKS; i++) {
      sample.askPrevious(reader, i);
      sample.askLinear(reader, i);
    }
    for (int series = 0; full instanceof Inspectable && series < data.series(); series++) {
      long[] times = data.times(series);
      double[] expected = data.values(series);
      double[] actual = new double[times.length];
      reader.asOf(times).previous(series, actual);
      for (int i = 0; i < times.length; i++) {
        Answers.same(expected[i], actual[i], series, times[i]);
      }
    }
  }

  private Site siteAt(Path folder) {
    return new Site(folder, data.devices(), data.sensors(), job.state(), smallest);
  }

  private static final class OfThisJvm {
    static final Stage STAGE = create();

    private static Stage create() {
      try {
        Job job = Jvm.currentJob();
        Dataset plant = job.state().plant().scaled(job.effort().scale()).generate();
        return new Stage(job, plant, /* smallest= */ false);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
