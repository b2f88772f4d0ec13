package io.infill.cli.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** The pages of help.txt. Each starts with a line of "==" and the words that lead to it. */
final class Help {
  private Help() {}

  /** Returns the page for a topic, or the overview for none. */
  static String topic(String words) {
    String word = words.strip().toLowerCase(Locale.ROOT).split(" ", 2)[0];
    for (Map.Entry<List<String>, String> page : pages().entrySet()) {
      if (word.isEmpty() || page.getKey().contains(word)) {
        return page.getValue();
      }
    }
    throw new InfillException(
        InfillException.Kind.INVALID,
        "There is no help on '" + word + "'; the topics are " + String.join(", ", topics()));
  }

  static List<String> topics() {
    return pages().keySet().stream().skip(1).map(words -> words.get(0)).toList();
  }

  private static Map<List<String>, String> pages() {
    try (InputStream in = Objects.requireNonNull(Help.class.getResourceAsStream("help.txt"))) {
      Map<List<String>, String> pages = new LinkedHashMap<>();
      for (String page : new String(in.readAllBytes(), UTF_8).split("(?m)^== ", -1)) {
        String[] parts = page.split("\n", 2);
        if (parts.length == 2) {
          pages.put(List.of(parts[0].split(" ")), parts[1]);
        }
      }
      return pages;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
