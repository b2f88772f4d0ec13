package io.infill.files.apache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.SeriesPath;
import io.infill.files.format.ApacheNames;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.tsfile.utils.ReadWriteForEncodingUtils;

/** The deletions of one TsFile: the text in its .mods file and the records in its .mods2 file. */
final class Deletions {
  private static final Pattern LINE =
      Pattern.compile("DELETION,(.+),(\\d{1,19}),(-?\\d{1,19}),(-?\\d{1,19})");
  private static final byte TABLE_RECORD = 0;
  private static final byte TREE_RECORD = 1;

  /** Hides [from, to] in the chunks that start before an offset, since later ones came after it. */
  record Deletion(long offset, long from, long to) {}

  private final Path file;
  private final Map<String, List<Deletion>> byPath = new LinkedHashMap<>();

  private Deletions(Path file) {
    this.file = file;
  }

  static Deletions of(Path file) throws IOException {
    Deletions deletions = new Deletions(file);
    Path text = file.resolveSibling(file.getFileName() + ".mods");
    Path binary = file.resolveSibling(file.getFileName() + ".mods2");
    if (!Files.notExists(text)) {
      deletions.readText(text);
    }
    if (!Files.notExists(binary)) {
      deletions.readBinary(binary);
    }
    return deletions;
  }

  private void readText(Path mods) throws IOException {
    String text;
    try {
      text = Files.readString(mods, UTF_8);
    } catch (CharacterCodingException e) {
      throw unreadable(mods, "it is not UTF-8 text");
    }
    List<Deletion> latest = new ArrayList<>();
    int number = 0;
    for (String line : text.lines().toList()) {
      number++;
      Matcher fields = LINE.matcher(line);
      if (fields.matches()) {
        latest = byPath.computeIfAbsent(fields.group(1), unused -> new ArrayList<>());
        latest.add(deletion(fields, mods, number));
      } else if (line.equals("aborted") && !latest.isEmpty()) {
        latest.remove(latest.size() - 1);
        latest = new ArrayList<>();
      } else if (!line.isBlank()) {
        throw unreadable(mods, "line " + number + " is not DELETION,path,offset,start,end");
      }
    }
  }

  private static Deletion deletion(Matcher fields, Path mods, int line) {
    try {
      Deletion deletion =
          new Deletion(
              Long.parseLong(fields.group(2)),
              Long.parseLong(fields.group(3)),
              Long.parseLong(fields.group(4)));
      if (deletion.from <= deletion.to) {
        return deletion;
      }
    } catch (NumberFormatException e) {
      throw unreadable(mods, "line " + line + " has a number beyond 64 bits");
    }
    throw unreadable(mods, "line " + line + " ends before it starts, so it may be cut short");
  }

  private void readBinary(Path mods) throws IOException {
    ByteBuffer records = ByteBuffer.wrap(Files.readAllBytes(mods));
    try {
      while (records.hasRemaining()) {
        byte kind = records.get();
        if (kind != TREE_RECORD) {
          throw unreadable(
              mods,
              kind == TABLE_RECORD ? "it deletes from a table" : "it has a record of kind " + kind);
        }
        Deletion deletion = new Deletion(Long.MAX_VALUE, records.getLong(), records.getLong());
        int length = ReadWriteForEncodingUtils.readVarInt(records);
        if (length <= 0 || length > records.remaining() || deletion.from > deletion.to) {
          throw new BufferUnderflowException();
        }
        byte[] path = new byte[length];
        records.get(path);
        byPath.computeIfAbsent(new String(path, UTF_8), unused -> new ArrayList<>()).add(deletion);
      }
    } catch (BufferUnderflowException e) {
      throw unreadable(mods, "it is damaged or cut short");
    }
  }

  boolean isEmpty() {
    return byPath.isEmpty();
  }

  /** Returns the deletions of each of the file's series that has any. */
  Map<SeriesPath, List<Deletion>> match(Collection<SeriesPath> series, Release release) {
    Map<SeriesPath, List<SeriesPath>> below = new HashMap<>();
    for (SeriesPath path : series) {
      for (SeriesPath at = path; ; at = at.parent()) {
        below.computeIfAbsent(at, unused -> new ArrayList<>()).add(path);
        if (at.levels().size() == 1) {
          break;
        }
      }
    }
    Map<SeriesPath, List<Deletion>> found = new HashMap<>();
    byPath.forEach(
        (path, deletions) ->
            covered(path, below, release)
                .forEach(
                    hit ->
                        found.computeIfAbsent(hit, unused -> new ArrayList<>()).addAll(deletions)));
    return found;
  }

  private List<SeriesPath> covered(
      String path, Map<SeriesPath, List<SeriesPath>> below, Release release) {
    List<String> levels = ApacheNames.split(path);
    if (levels.contains("")) {
      throw unreadable(Path.of(file + ".mods"), "it names the malformed path " + path);
    }
    List<String> fixed = levels.stream().takeWhile(level -> !isWild(level)).toList();
    List<SeriesPath> candidates =
        below.getOrDefault(
            ApacheNames.device(fixed.isEmpty() ? List.of("root") : fixed), List.of());
    String text =
        levels.stream()
            .skip(levels.get(0).equals("root") ? 1 : 0)
            .map(
                level ->
                    "." + (isWild(level) ? level : SeriesPath.quote(ApacheNames.unquote(level))))
            .collect(joining("", "root", ""));
    PathPattern pattern = PathPattern.parse(text);
    List<SeriesPath> exact = candidates.stream().filter(pattern::matches).toList();
    if (release == Release.PATTERNS || release == Release.UNSEQUENCE_WINS) {
      return exact;
    }
    PathPattern prefix = PathPattern.parse(text + ".**");
    List<SeriesPath> wide =
        candidates.stream().filter(s -> pattern.matches(s) || prefix.matches(s)).toList();
    // A later release notes a deletion only beside files in which its pattern matches something.
    if (release == Release.PREFIXES || (exact.isEmpty() && !path.contains("**"))) {
      return wide;
    } else if (exact.size() == wide.size() || path.contains("**")) {
      return exact;
    }
    throw new InfillException(
        InfillException.Kind.INVALID,
        ("%s.mods deletes %s, which covers deeper series in IoTDB 0.12 but not in later releases;"
                + " give --iotdb-version")
            .formatted(file, path));
  }

  private static boolean isWild(String level) {
    return level.contains("*") && !level.startsWith("`") && !level.startsWith("\"");
  }

  static InfillException unreadable(Path mods, String why) {
    return new InfillException(
        InfillException.Kind.UNSUPPORTED,
        "The deletion file %s cannot be read, and deleted points must not come back: %s"
            .formatted(mods, why));
  }
}
