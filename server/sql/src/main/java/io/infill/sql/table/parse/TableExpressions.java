package io.infill.sql.table.parse;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.table.TableName;
import io.infill.fill.text.Choices;
import io.infill.fill.text.ValueText;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.ExpressionReader;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.TypeNames;
import io.infill.sql.table.grammar.TableSqlParser;
import io.infill.sql.table.grammar.TableSqlParser.AttemptContext;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.grammar.TableSqlParser.InnerContext;
import io.infill.sql.table.grammar.TableSqlParser.IntervalContext;
import io.infill.sql.table.grammar.TableSqlParser.MembersContext;
import io.infill.sql.table.grammar.TableSqlParser.NameContext;
import io.infill.sql.table.grammar.TableSqlParser.NamedWindowContext;
import io.infill.sql.table.grammar.TableSqlParser.OverContext;
import io.infill.sql.table.grammar.TableSqlParser.SortKeyContext;
import io.infill.sql.table.grammar.TableSqlParser.SubqueryContext;
import io.infill.sql.table.grammar.TableSqlParser.TypeContext;
import io.infill.sql.table.grammar.TableSqlParser.TypedContext;
import io.infill.sql.table.grammar.TableSqlParser.WindowContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** Reads the expressions of tables. */
public final class TableExpressions extends ExpressionReader {
  private final Reader reader;
  private final Map<String, WindowContext> windows = new HashMap<>();

  /**
   * What a window function has besides its expressions.
   *
   * @param frame the window that has the frame, if any has
   */
  public record Over(
      int partitionCount,
      List<SortKeyContext> order,
      boolean ignoresNulls,
      @Nullable WindowContext frame) {}

  /** The windows are those that the query names. */
  public TableExpressions(Reader reader, List<NamedWindowContext> named) {
    super(reader.args(), TableSqlParser.ruleNames);
    this.reader = reader;
    for (NamedWindowContext each : named) {
      if (windows.put(TableName.fold(reader.name(each)), each.window()) != null) {
        throw invalid("The window " + ValueText.shown(reader.name(each)) + " is defined twice");
      }
    }
  }

  @Override
  protected Node reference(ParserRuleContext reference) {
    int first = index(reference);
    int last = reference.stop.getTokenIndex();
    String table =
        first == last
            ? null
            : last == first + 2 ? args.name(first) : args.name(first) + "." + args.name(first + 2);
    return Node.leaf(Node.Op.NAME, args.name(last), table == null ? null : TableName.fold(table));
  }

  @Override
  protected Node special(ParserRuleContext special) {
    if (special instanceof IntervalContext interval) {
      String unit = interval.WORD() == null ? "" : " " + reader.text(interval.WORD());
      return Node.of(Node.Op.INTERVAL, reader.text(interval.amount) + unit);
    } else if (special instanceof TypedContext typed) {
      Node text = Node.of(new Constant(Constant.Kind.TEXT, reader.text(typed.STRING())));
      return Node.of(Node.Op.CAST, TypeNames.named(reader.name(typed)).name(), text);
    } else if (special instanceof AttemptContext attempt) {
      Node type = Node.of(new Constant(Constant.Kind.TEXT, type(attempt.type()).name()));
      return Node.call("try_cast", List.of(expression(attempt.expression()), type));
    } else if (special instanceof InnerContext inner) {
      String word =
          inner.quantifier == null
              ? ""
              : Choices.pick(
                  "word before a subquery",
                  reader.text(inner.quantifier),
                  List.of("EXISTS", "ANY", "SOME", "ALL"));
      return Node.leaf(Node.Op.SUBQUERY, word.equals("SOME") ? "ANY" : word, inner.subquery());
    }
    return Node.call("now", List.of());
  }

  @Override
  protected Node over(Node call, ParserRuleContext context) {
    OverContext over = (OverContext) context;
    if (over.WORD() != null) {
      Choices.pick("word before NULLS", reader.text(over.WORD()), List.of("IGNORE", "RESPECT"));
    }
    List<Node> partition = List.of();
    List<SortKeyContext> order = List.of();
    WindowContext frame = null;
    Set<WindowContext> seen = new HashSet<>();
    WindowContext window = over.window() != null ? over.window() : named(over.name());
    for (; window != null; window = window.name() == null ? null : named(window.name())) {
      if (!seen.add(window)) {
        throw invalid("A window cannot be built on itself");
      } else if (partition.isEmpty() && window.expressions() != null) {
        partition = window.expressions().expression().stream().map(this::inWindow).toList();
      }
      order = order.isEmpty() ? window.sortKey() : order;
      frame = frame == null && window.unit != null ? window : frame;
    }
    boolean inside = call.args().stream().anyMatch(arg -> arg.op() == Node.Op.IGNORE_NULLS);
    List<Node> parts =
        new ArrayList<>(
            List.of(call.map(arg -> arg.op() == Node.Op.IGNORE_NULLS ? arg.arg(0) : arg)));
    parts.addAll(partition);
    order.forEach(key -> parts.add(inWindow(key.expression())));
    return Node.of(
        Node.Op.WINDOW,
        "OVER",
        new Over(partition.size(), order, inside || over.IGNORE() != null, frame),
        parts);
  }

  /** No window has a name in there, so none can hold itself. */
  private Node inWindow(ExpressionContext expression) {
    return reader.node(expression);
  }

  private WindowContext named(NameContext name) {
    WindowContext window = windows.get(TableName.fold(reader.name(name)));
    if (window == null) {
      throw invalid("No WINDOW clause defines " + ValueText.shown(reader.name(name)));
    }
    return window;
  }

  @Override
  protected Node in(Node value, ParserRuleContext context) {
    SubqueryContext subquery = ((MembersContext) context).subquery();
    int list = index(context);
    return subquery != null
        ? Node.of(Node.Op.SUBQUERY, "= ANY", subquery, List.of(value))
        : listed(value, list, each -> new ValueLists(reader, list).members(each));
  }

  @Override
  protected DataType type(ParserRuleContext type) {
    return reader.type((TypeContext) type);
  }

  @Override
  protected boolean barsMeanOr() {
    return false;
  }
}
