package io.infill.cli.sql;

import io.infill.cli.backend.Backend;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.files.report.Printable;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Offers keywords, the next level of a path, tables and measurements. JLine does the matching. */
final class Completions implements Completer {
  private static final int MOST_NAMES = 2000;
  private static final Pattern BEFORE_SOURCE =
      Pattern.compile("(?is).*\\b(?:from|into|describe|table)\\s+");

  private final Backend backend;

  Completions(Backend backend) {
    this.backend = backend;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    String before = line.line().substring(0, line.cursor() - line.word().length());
    for (String word : offers(before, line.word())) {
      if (Printable.line(word).equals(word)) {
        boolean isWhole = !word.startsWith("root");
        candidates.add(new Candidate(word, word, null, null, null, null, isWhole));
      }
    }
  }

  Set<String> offers(String before, String word) {
    Set<String> offers = new TreeSet<>();
    if (before.strip().equalsIgnoreCase("help")) {
      offers.addAll(Help.topics());
    } else if (word.startsWith("root.")) {
      offers.addAll(children(word));
    } else {
      offers.add("root.");
      offers.addAll(firstColumn("show tables"));
      if (!BEFORE_SOURCE.matcher(before).matches()) {
        boolean isUpper = !word.equals(word.toLowerCase(Locale.ROOT));
        Colors.keywords().forEach(k -> offers.add(isUpper ? k.toUpperCase(Locale.ROOT) : k));
        for (String path : firstColumn("show timeseries limit " + MOST_NAMES)) {
          offers.add(SeriesPath.quote(SeriesPath.parse(path).name()));
        }
      }
    }
    return offers;
  }

  private List<String> children(String word) {
    int dot = 0;
    boolean isQuoted = false;
    for (int i = 0; i < word.length(); i++) {
      isQuoted ^= word.charAt(i) == '`';
      dot = word.charAt(i) == '.' && !isQuoted ? i : dot;
    }
    return firstColumn("show child paths " + word.substring(0, dot));
  }

  private List<String> firstColumn(String query) {
    List<String> names = new ArrayList<>();
    try (Rows rows = backend.execute(query).orElseThrow()) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          names.add(batch.column(0).getString(row));
        }
      }
    } catch (InfillException e) {
      // A half-typed path has no completions; a real fault shows when the statement runs.
    }
    return names;
  }
}
