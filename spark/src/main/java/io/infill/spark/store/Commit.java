package io.infill.spark.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/**
 * All that a data set holds after one write.
 *
 * @param number counts the writes, from 1
 * @param parts into how many parts its devices are split
 * @param folders the names of its folders, the oldest first
 */
public record Commit(long number, int parts, List<String> folders) implements Serializable {
  private static final String TITLE = "infill data set ";
  private static final int VERSION = 1;
  private static final Pattern FOLDER = Pattern.compile("part-(\\d{5})-(\\d{8,18})-(\\w+)-\\d+");

  /** What a folder's name says. */
  record Name(int part, long write, String job) {
    static Name of(String folder) {
      Matcher name = FOLDER.matcher(folder);
      if (!name.matches()) {
        throw new IllegalArgumentException(folder);
      }
      return new Name(
          Integer.parseInt(name.group(1)), Long.parseLong(name.group(2)), name.group(3));
    }
  }

  /** Names the folder of one attempt of a task, which no other attempt of any job shares. */
  public static String folderName(int part, long write, String job, long attempt) {
    return String.format(Locale.ROOT, "part-%05d-%08d-%s-%d", part, write, job, attempt);
  }

  static boolean isFolderName(String name) {
    return FOLDER.matcher(name).matches();
  }

  /** Returns the folders of one part, the oldest first. */
  public List<String> foldersOf(int part) {
    String prefix = String.format(Locale.ROOT, "part-%05d-", part);
    return folders.stream().filter(folder -> folder.startsWith(prefix)).toList();
  }

  byte[] encode() {
    List<String> lines = new ArrayList<>(List.of(TITLE + VERSION, Integer.toString(parts)));
    lines.addAll(folders);
    return sealed(lines).getBytes(UTF_8);
  }

  private static String sealed(List<String> lines) {
    String text = String.join("\n", lines) + "\n";
    CRC32C checksum = new CRC32C();
    checksum.update(text.getBytes(UTF_8));
    return text + "%08x\n".formatted(checksum.getValue());
  }

  static Commit decode(String file, long number, byte[] content) {
    String text = new String(content, UTF_8);
    List<String> all = text.lines().toList();
    List<String> lines = all.subList(0, Math.max(0, all.size() - 1));
    if (lines.size() < 2 || !sealed(lines).equals(text)) {
      throw corrupt(file, "it has a wrong checksum");
    }
    if (!lines.get(0).equals(TITLE + VERSION)) {
      throw new InfillException(
          InfillException.Kind.TOO_NEW, file + " was written by a later release of Infill");
    }
    List<String> folders = List.copyOf(lines.subList(2, lines.size()));
    if (!lines.get(1).matches("[1-9]\\d{0,4}")
        || !folders.stream().allMatch(Commit::isFolderName)) {
      throw corrupt(file, "it does not list the folders of a data set");
    }
    return new Commit(number, Integer.parseInt(lines.get(1)), folders);
  }

  private static InfillException corrupt(String file, String detail) {
    return new InfillException(
        InfillException.Kind.CORRUPT, file + " is corrupt: " + detail, null, file);
  }
}
