package io.infill.benchmark.suite;

import io.infill.benchmark.store.Reader;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.ThreadParams;

/** One fill of a random series at a random millisecond. The check is part of the time. */
@State(Scope.Thread)
public class PointSuite {
  private final Questions questions = Stage.ofThisJvm().questions();
  private final Reader reader;
  private int next;

  public PointSuite() {
    reader = Unchecked.get(Stage.ofThisJvm()::reader);
  }

  /** Keeps the threads from asking the same questions at the same time. */
  @Setup
  public void spread(ThreadParams thread) {
    next = Questions.MANY / thread.getThreadCount() * thread.getThreadIndex();
  }

  @Benchmark
  public void previous() throws Exception {
    questions.askPrevious(reader, next++);
  }

  @Benchmark
  public void linear() throws Exception {
    questions.askLinear(reader, next++);
  }

  @Benchmark
  public void emptyCall() throws Exception {
    reader.emptyCall();
  }
}
