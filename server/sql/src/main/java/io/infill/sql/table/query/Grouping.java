package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.sql.table.TableColumn.Role;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.expr.Bins;
import io.infill.sql.table.expr.Functions;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The layout of grouped rows: the keys, then the states of the aggregates and whatever later steps
 * add. If a key puts the time into bins, it is the last.
 */
final class Grouping {
  private record Call(Aggregate kind, Node argument) {}

  private final Table table;
  private final Layout input;
  private final Binder rows;
  private final List<Node> keys;
  private final List<Term> keyTerms = new ArrayList<>();
  private final @Nullable Bins bins;
  private final Map<Call, Fold> foldsByCall = new HashMap<>();
  private final List<Fold> folds = new ArrayList<>();
  private @Nullable Term time;
  private int width;

  /** If there are bins, they give the value of the last key. */
  Grouping(Work work, Table table, List<Node> keys, @Nullable Bins bins) {
    this.table = table;
    this.keys = keys;
    this.bins = bins;
    input = new Layout(table);
    rows = new Binder(work.run(), input);
    keys.subList(0, keys.size() - (bins == null ? 0 : 1))
        .forEach(key -> keyTerms.add(rows.bind(key)));
    if (bins != null) {
      Term at = rows.bind(timeColumn());
      keyTerms.add(
          Term.of(DataType.TIMESTAMP, row -> at.of(row) instanceof Long t ? bins.label(t) : null));
    }
    width = keys.size();
  }

  Node timeColumn() {
    if (table.time() < 0) {
      throw invalid("These rows have no time, so none of them is first or last");
    }
    return Node.of(Node.Op.COLUMN, table.column(table.time()).name());
  }

  Table table() {
    return table;
  }

  Layout input() {
    return input;
  }

  List<Node> keys() {
    return keys;
  }

  List<SortKey> order() {
    return keys.stream().map(SortKey::ascending).toList();
  }

  @Nullable Bins bins() {
    return bins;
  }

  List<Fold> folds() {
    return folds;
  }

  /** Returns a new slot. */
  int reserve() {
    return width++;
  }

  /** Returns the term of a key, if a node is one. */
  @Nullable Term key(Node node) {
    int slot = keys.indexOf(node);
    return slot < 0 ? null : Term.slot(keyTerms.get(slot).type(), slot);
  }

  /** Returns the term of a call of an aggregate. */
  Term aggregate(Node call) {
    Functions.requireArguments(call, 1, 1);
    Aggregate kind = Fold.kindOf(call);
    Node argument = call.arg(0);
    if (Fold.needsTime(kind) && argument.op() == Node.Op.IGNORE_NULLS) {
      argument = argument.arg(0);
    }
    if (kind == Aggregate.SUM || kind == Aggregate.AVG) {
      rows.number(argument, call.text());
    }
    if (kind != Aggregate.AVG) {
      return fold(kind, argument).result();
    }
    Term sum = fold(Aggregate.SUM, argument).result();
    Term count = fold(Aggregate.COUNT, argument).result();
    return Term.of(
        DataType.DOUBLE,
        row ->
            sum.of(row) instanceof Double total && count.of(row) instanceof Long n
                ? total / n.doubleValue()
                : null);
  }

  Fold fold(Aggregate kind, Node argument) {
    return foldsByCall.computeIfAbsent(
        new Call(kind, argument),
        call -> {
          boolean ofRows = kind == Aggregate.COUNT && argument.op() == Node.Op.STAR;
          Term term = ofRows ? Term.of(DataType.BOOLEAN, row -> true) : rows.bind(argument);
          if (Fold.needsTime(kind)) {
            time = rows.bind(timeColumn());
          }
          Fold fold = new Fold(kind, argument, term, width);
          width += 2;
          folds.add(fold);
          return fold;
        });
  }

  /** Returns whether a device's rows meet each group in one stretch, in the order of the keys. */
  boolean followsTime() {
    if (keys.isEmpty()) {
      return true;
    }
    Node last = keys.get(keys.size() - 1);
    return keys.subList(0, keys.size() - 1).stream().allMatch(this::isPerDevice)
        && (bins != null || isPerDevice(last) || Layout.isColumn(table, last, Role.TIME));
  }

  /** Returns whether typed queries can compute a device's groups from its series. */
  boolean isOfSeries() {
    return keys.subList(0, keys.size() - (bins == null ? 0 : 1)).stream()
            .allMatch(this::isPerDevice)
        && folds.stream().allMatch(fold -> fold.isOfSeries(table));
  }

  private boolean isPerDevice(Node key) {
    return Layout.isPerDevice(table, key);
  }

  /** Returns a grouped row in which everything is null. */
  @Nullable Object[] blank() {
    return new Object[width];
  }

  /** Returns the group of a row of the input, with nothing in it yet. */
  @Nullable Object[] start(@Nullable Object[] row) {
    @Nullable Object[] state = blank();
    for (int i = 0; i < keyTerms.size(); i++) {
      state[i] = keyTerms.get(i).of(row);
    }
    for (Fold fold : folds) {
      fold.clear(state);
    }
    return state;
  }

  /** Returns the group of a row of the input, with that row in it. */
  @Nullable Object[] partial(@Nullable Object[] row) {
    @Nullable Object[] state = start(row);
    Object at = time == null ? null : time.of(row);
    for (Fold fold : folds) {
      fold.set(state, row, at);
    }
    return state;
  }

  void merge(@Nullable Object[] into, @Nullable Object[] from) {
    for (Fold fold : folds) {
      fold.merge(into, from);
    }
  }
}
