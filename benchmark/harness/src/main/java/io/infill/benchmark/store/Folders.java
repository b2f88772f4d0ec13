package io.infill.benchmark.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Measures and removes the folders that stores write. */
public final class Folders {
  private Folders() {}

  /** Returns the size of the files under a folder whose relative paths pass a test. */
  public static long bytes(Path folder, Predicate<String> counted) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> Files.isRegularFile(file) && counted.test("" + folder.relativize(file)))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }

  public static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
