package io.infill.benchmark.suite;

import io.infill.benchmark.store.Inspectable;
import io.infill.benchmark.store.Reader;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Opening a store, and its first fill. The JVM and the system's page cache stay warm. */
public class ColdSuite {
  @Benchmark
  public void open(Closed closed) {
    closed.store.reopen();
  }

  @Benchmark
  public void firstFill(Opened opened) throws Exception {
    opened.questions.askLinear(Objects.requireNonNull(opened.reader), opened.next++);
  }

  /** A store that is closed before each call. */
  @State(Scope.Thread)
  public static class Closed {
    private final Inspectable store = Unchecked.get(Stage.ofThisJvm()::inspectable);

    @Setup(Level.Invocation)
    public void close() {
      store.close();
    }
  }

  /** A store that is opened anew before each call. */
  @State(Scope.Thread)
  public static class Opened {
    private final Inspectable store = Unchecked.get(Stage.ofThisJvm()::inspectable);
    private final Questions questions = Stage.ofThisJvm().questions();
    private @Nullable Reader reader;
    private int next;

    @Setup(Level.Invocation)
    public void reopen() throws Exception {
      store.close();
      store.reopen();
      reader = store.reader();
    }
  }
}
