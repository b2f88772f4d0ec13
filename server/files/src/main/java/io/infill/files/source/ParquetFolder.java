package io.infill.files.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table that Spark, Hive or Arrow saved as a folder of Parquet files.
 *
 * @param others the files that are left out, since they are neither Parquet nor bookkeeping
 */
public record ParquetFolder(Path folder, List<Path> parts, List<Path> others) {
  /** What a Parquet file starts with. */
  public static final String MARK = "PAR1\u0015";

  private static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Pattern TABLE_LOG =
      Pattern.compile("(?:.*/)?(?:_delta_log/.*|\\.hoodie/.*|metadata/.*\\.metadata\\.json)");

  /** Returns the parts of a folder that has any, and no TsFile. */
  public static Optional<ParquetFolder> of(Path folder) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      files = all.filter(Files::isRegularFile).sorted().toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    if (files.stream().anyMatch(file -> file.toString().endsWith(".tsfile"))) {
      return Optional.empty();
    }
    ParquetFolder found = new ParquetFolder(folder, new ArrayList<>(), new ArrayList<>());
    for (Path file : files) {
      if (found.names(file).noneMatch(name -> name.matches("\\..*|_[^=]*"))) {
        (isPart(file) ? found.parts : found.others).add(file);
      }
    }
    if (!found.parts.isEmpty()
        && files.stream()
            .anyMatch(
                file ->
                    TABLE_LOG
                        .matcher(found.names(file).collect(Collectors.joining("/")))
                        .matches())) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          folder
              + " is a Delta, Hudi or Iceberg table, whose files also hold deleted rows; save it as plain Parquet first");
    }
    return Optional.of(found).filter(unused -> !found.parts.isEmpty());
  }

  // A part that is damaged must be refused, and not left out.
  private static boolean isPart(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return file.toString().endsWith(".parquet")
          || new String(in.readNBytes(MARK.length()), ISO_8859_1).equals(MARK);
    }
  }

  private Stream<String> names(Path file) {
    Path below = folder.relativize(file);
    return IntStream.range(0, below.getNameCount()).mapToObj(i -> below.getName(i).toString());
  }

  /** Returns the cells that folders such as site=north give all rows of a part. */
  public Map<String, String> partition(Path part) {
    List<String> names = names(part).toList();
    Map<String, String> cells = new LinkedHashMap<>();
    for (String name : names.subList(0, names.size() - 1)) {
      String[] pair = name.split("=", 2);
      if (pair.length == 2) {
        cells.put(unescape(pair[0]), pair[1].equals(NO_VALUE) ? "" : unescape(pair[1]));
      }
    }
    return cells;
  }

  private static String unescape(String name) {
    return ESCAPES
        .matcher(name)
        .replaceAll(run -> Matcher.quoteReplacement(URLDecoder.decode(run.group(), UTF_8)));
  }
}
