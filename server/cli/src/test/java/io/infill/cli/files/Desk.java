package io.infill.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A folder with a database, and the commands that the tests run on it. */
public record Desk(Path folder) {
  public Path database() {
    return folder.resolve("db");
  }

  /** Returns a desk with a database of its own. */
  public Desk other(String name) {
    try {
      return new Desk(Files.createDirectories(folder.resolve(name)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Path file(String name, byte[] content) {
    try {
      return Files.write(folder.resolve(name), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Path csv(String content) {
    return file("in.csv", content.getBytes(UTF_8));
  }

  /** Runs a command on the database, in UTC unless the options name a zone. */
  public Run run(String command, Object... options) {
    List<Object> words = new ArrayList<>(List.of(command, "--data", database()));
    words.addAll(List.of(options));
    if (words.stream().noneMatch(word -> word.toString().startsWith("--zone"))) {
      words.add("--zone=UTC");
    }
    return Run.infill(words.toArray());
  }

  /** Imports a file to root.a.b. */
  public Run load(Path file, Object... options) {
    List<Object> words = new ArrayList<>(List.of("--device", "root.a.b", file));
    words.addAll(List.of(options));
    return run("import", words.toArray());
  }

  public Run load(String csv, Object... options) {
    return load(csv(csv), options);
  }

  public void sql(String statements) {
    ok(run("sql", "-e", statements));
  }

  /** Returns the export of a query, with short times and titles. */
  public String query(String sql) {
    return ok(run("export", "--query", sql, "-"))
        .out()
        .replace("root.a.b.", "")
        .replace(".000Z", "");
  }

  public String all() {
    return query("select * from root.**");
  }

  public static Run ok(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  /** Checks that an import failed with these words, and stored nothing. */
  public void assertRefused(Run run, String... words) {
    assertThat(run.status()).as(run.out()).isEqualTo(1);
    assertThat(run.err()).contains(words);
    if (Files.exists(database())) {
      assertThat(all().lines()).hasSize(1);
    }
  }
}
