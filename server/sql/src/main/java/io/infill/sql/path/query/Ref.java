package io.infill.sql.path.query;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a name stands for in one column: a series or, where they are pooled, several. In a result of
 * devices or of tags, each of those parts has its own.
 */
final class Ref {
  /** The one part of any other result. */
  static final Object WHOLE = "";

  final String label;
  private final List<Series> shared;
  private final @Nullable Map<Object, List<Series>> byPart;

  /** The same series in every part. */
  Ref(String label, List<Series> series) {
    this.label = label;
    shared = series;
    byPart = null;
  }

  Ref(String label, Map<Object, List<Series>> byPart) {
    this.label = label;
    shared = List.of();
    this.byPart = byPart;
  }

  static Ref of(Node column) {
    return column.detail(Ref.class);
  }

  /** Returns those in an expression, each once. */
  static List<Ref> in(Node node) {
    Set<Ref> refs = new LinkedHashSet<>();
    node.forEach(
        part -> {
          if (part.op() == Node.Op.COLUMN) {
            refs.add(of(part));
          }
        });
    return List.copyOf(refs);
  }

  Node node() {
    return Node.leaf(Node.Op.COLUMN, label, this);
  }

  /** Returns the series of a part; none if it lacks them. */
  List<Series> series(Object part) {
    return byPart == null ? shared : byPart.getOrDefault(part, List.of());
  }

  /** Returns whether each of its parts has one series, and all are of one type. */
  boolean isAlikeInAllParts() {
    DataType type = null;
    for (List<Series> series : byPart == null ? List.of(shared) : byPart.values()) {
      if (series.size() != 1 || (type != null && type != series.get(0).type())) {
        return false;
      }
      type = series.get(0).type();
    }
    return true;
  }

  Set<Object> parts() {
    return byPart == null ? Set.of(WHOLE) : byPart.keySet();
  }

  /** Returns an expression once for each choice of one series from each of its names in a part. */
  static List<Node> members(Node node, Object part) {
    List<Node> members = List.of(node);
    for (Ref ref : in(node)) {
      List<Node> more = new ArrayList<>();
      List<Series> pooled = ref.series(part);
      Wildcards.requireFew((long) members.size() * pooled.size(), pooled.size());
      for (Node member : members) {
        pooled.forEach(
            series ->
                more.add(replace(member, ref, new Ref(series.path(), List.of(series)).node())));
      }
      members = more;
    }
    return members;
  }

  private static Node replace(Node node, Ref ref, Node other) {
    return node.op() == Node.Op.COLUMN && of(node).equals(ref)
        ? other
        : node.map(arg -> replace(arg, ref, other));
  }
}
