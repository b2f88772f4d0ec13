package io.infill.sql.marks;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.io.LocalDirectory;
import io.infill.sql.Answer;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Copies the folder before each change to it, as a killed process would leave it. */
class MarkCrashTest {
  private static final Set<String> CHANGES =
      Set.of("create", "append", "truncate", "rename", "delete");
  private static final Settings SETTINGS =
      Settings.defaults().with("compaction", "off").with("query_memory", "1m");

  @TempDir Path folder;
  private final List<Path> crashes = new ArrayList<>();
  private volatile boolean watching;

  /** The larger one is written past the log. */
  @ParameterizedTest
  @ValueSource(ints = {30, 30_000})
  void eachCrashLeavesAStatementWholeOrAbsent(int points) {
    Directory live = watched(Directory.class, new LocalDirectory(folder.resolve("live")));
    try (Database database = Engine.open(live, SETTINGS)) {
      long[] times = LongStream.range(0, points).map(i -> 2 * i).toArray();
      WriteBatch batch = WriteBatch.create();
      batch.columns("root.s.d", times).add("v", times);
      database.write(batch);
      SqlSession session = new SqlExecutor(database).newSession();
      int total = 0;
      for (String statement :
          List.of(
              "mark root.s.d.v bad where v % 30 < 20",
              "mark root.s.d.v off at 21",
              "insert into root.s.d(time, v) values (30, -5), (31, -6)",
              "merge",
              "delete from root.s.d.v where time <= 4",
              "unmark root.s.d.v where time >= 10")) {
        List<Object> before = state(database);
        watching = true;
        session.update(statement);
        watching = false;
        List<Object> after = state(database);
        for (Path crash : crashes) {
          assertThat(stateOf(crash)).as(statement).isIn(before, after);
        }
        assertThat(stateOf(copy())).as(statement).isEqualTo(after);
        total += crashes.size();
        crashes.clear();
      }
      assertThat(total).isGreaterThan(20);
    }
  }

  private static List<Object> stateOf(Path crash) {
    try (Database database = Database.open(crash, SETTINGS)) {
      return state(database);
    }
  }

  private static List<Object> state(Database database) {
    SqlSession session = new SqlExecutor(database).newSession();
    return Stream.of(
            "select count(v), sum(v) from root.s.d",
            "select v from root.s.d where time = 21 fill(previous)",
            "select count(*), min(time), max(time) from (show bad root.s.d.v)",
            "show marks root.s.d.v")
        .<Object>map(query -> Answer.of(session.query(query)).rows())
        .toList();
  }

  /** Wraps a folder, and the files that it creates. */
  private <T> T watched(Class<T> type, Object real) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, args) -> {
              try {
                if (!CHANGES.contains(method.getName())) {
                  return method.invoke(real, args);
                }
                synchronized (this) {
                  if (watching) {
                    copy();
                  }
                  Object result = method.invoke(real, args);
                  return result == null ? null : watched(method.getReturnType(), result);
                }
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }

  private synchronized Path copy() {
    try (Stream<Path> files = Files.list(folder.resolve("live"))) {
      Path copy = Files.createTempDirectory(folder, "crash");
      for (Path file : files.toList()) {
        String name = file.getFileName().toString();
        if (!name.startsWith("LOCK") && !name.equals("BALLAST")) {
          Files.copy(file, copy.resolve(name));
        }
      }
      crashes.add(copy);
      return copy;
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
