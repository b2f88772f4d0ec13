package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An empty database with a session, for each test. */
public abstract class SessionFixture {
  @TempDir protected Path folder;
  protected Database database;
  protected SqlExecutor executor;
  protected SqlSession session;

  protected Settings settings() {
    return Settings.defaults();
  }

  @BeforeEach
  final void open() {
    database = Database.open(folder.resolve("data"), settings());
    executor = new SqlExecutor(database);
    session = executor.newSession();
  }

  @AfterEach
  final void close() {
    database.close();
  }

  protected final List<List<Object>> rows(String query) {
    return Answer.of(session.query(query)).rows();
  }

  protected final Object cell(String query) {
    List<Object> row = rows(query).get(0);
    return row.get(row.size() - 1);
  }

  protected final InfillException refusal(InfillException.Kind kind, String sql) {
    return failure(kind, () -> session.execute(sql).ifPresent(Answer::of));
  }

  protected static InfillException failure(InfillException.Kind kind, Runnable action) {
    InfillException failure = assertThrows(InfillException.class, action::run);
    assertThat(failure.kind()).as(failure.getMessage()).isEqualTo(kind);
    return failure;
  }
}
