package io.infill.benchmark.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Measures and removes the folders that stores write. */
public final class Folders {
  /** The files of a folder at one moment. */
  public record Listing(Map<Path, BasicFileAttributes> files) {
    /** Returns the size of the files that are new or replaced, and the growth of the others. */
    public long bytesSince(Listing before) {
      long bytes = 0;
      for (Map.Entry<Path, BasicFileAttributes> file : files.entrySet()) {
        BasicFileAttributes now = file.getValue();
        BasicFileAttributes old = before.files.get(file.getKey());
        boolean same =
            old != null && Objects.equals(old.fileKey(), now.fileKey()) && old.size() <= now.size();
        bytes += now.size() - (old != null && same ? old.size() : 0);
      }
      return bytes;
    }
  }

  private Folders() {}

  public static Listing list(Path folder) throws IOException {
    Map<Path, BasicFileAttributes> found = new HashMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        found.put(file, Files.readAttributes(file, BasicFileAttributes.class));
      }
    }
    return new Listing(found);
  }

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
