package io.infill.fill.function;

import static io.infill.fill.error.Refusals.invalid;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.WriteBatch;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Types;
import io.infill.fill.math.Numbers;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IllegalFormatException;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Functions of texts. Positions count characters, from 1. */
final class TextFunctions {
  /** Computes a text from the cells of one row. */
  @FunctionalInterface
  private interface OfTexts {
    String apply(Vector[] in, int row);
  }

  private static final Pattern LONG_WIDTH = Pattern.compile("%[^a-zA-Z%]*?[1-9]\\d{4}");

  private static final int LARGE_CONSTANT = 1 << 10;

  private TextFunctions() {}

  static void define(Catalogue all) {
    all.synonym("substr", "substring");
    all.running("lower", args -> ofText(args, text -> text.toLowerCase(Locale.ROOT)));
    all.running("upper", args -> ofText(args, text -> text.toUpperCase(Locale.ROOT)));
    all.running("trim", args -> trim(args, true, true));
    all.running("ltrim", args -> trim(args, true, false));
    all.running("rtrim", args -> trim(args, false, true));
    all.running("substring", TextFunctions::substring);
    all.running("replace", TextFunctions::replace);
    all.running("concat", TextFunctions::concat);
    all.running("||", TextFunctions::concat);
    all.running("format", TextFunctions::format);
    all.scalar("length", TextFunctions::length);
    all.running(
        "strpos",
        args -> ofTwo(args, DataType.INT32, (a, b) -> characters(a, indexOf(a, b, 0, args)) + 1));
    all.running(
        "strcmp",
        args ->
            ofTwo(args, DataType.INT32, (a, b) -> Integer.signum(Arrays.compareUnsigned(a, b))));
    all.running(
        "starts_with", args -> ofTwo(args, DataType.BOOLEAN, (a, b) -> holdsAt(a, 0, b) ? 1 : 0));
    all.running(
        "ends_with",
        args ->
            ofTwo(args, DataType.BOOLEAN, (a, b) -> holdsAt(a, a.length - b.length, b) ? 1 : 0));
    all.running(
        "string_contains",
        args -> ofTwo(args, DataType.BOOLEAN, (a, b) -> indexOf(a, b, 0, args) < 0 ? 0 : 1));
    all.running("string_matches", args -> Patterns.regexp(args.count(2, 2), true));
    all.running("regexp_like", args -> Patterns.regexp(args.count(2, 2), false));
  }

  /**
   * Returns a call that makes texts, each within the size of a stored one and all within the
   * budget.
   */
  private static Expr making(CallArguments args, List<Expr> operands, OfTexts function) {
    DataType type = args.types().onPaths() ? DataType.TEXT : DataType.STRING;
    Context context = args.context();
    return Call.ofChunks(
        args.name(),
        type,
        operands,
        null,
        (values, size, rows) -> {
          Memory memory = context.memory("the texts that " + args.name() + " makes");
          boolean isConstant = rows.equals(Chunk.ONE_ROW);
          long[] made = {isConstant ? 0 : rows.textMade()};
          Vector texts =
              Call.each(
                  type,
                  values,
                  size,
                  (in, row, out) -> {
                    byte[] text = function.apply(in, row).getBytes(UTF_8);
                    requireShort(text.length);
                    made[0] += text.length;
                    if (made[0] > (isConstant ? LARGE_CONSTANT : Chunk.TEXT_BYTES)) {
                      context.check();
                      memory.hold(isConstant ? made[0] : 2 * made[0]);
                    }
                    out.setText(row, text, Vector.STORED);
                  });
          // A constant lasts as long as its statement.
          if (!isConstant) {
            rows.setTextMade(made[0]);
            memory.release();
          }
          return texts;
        });
  }

  private static void requireShort(long bytes) {
    if (bytes > WriteBatch.MAX_TEXT_BYTES) {
      throw Refusals.limit(
          "A computed text passes the limit of " + WriteBatch.MAX_TEXT_BYTES + " bytes");
    }
  }

  private static Expr ofText(CallArguments args, UnaryOperator<String> function) {
    return making(
        args, args.count(1, 1).each(args::text), (in, row) -> function.apply(in[0].string(row)));
  }

  private static Expr ofTwo(CallArguments args, DataType type, Comparator<byte[]> function) {
    return args.call(
        type,
        args.count(2, 2).each(args::text),
        (in, row, out) -> out.set(row, function.compare(in[0].text(row), in[1].text(row))));
  }

  private static Expr length(CallArguments args) {
    boolean blob = args.count(1, 1).get(0).type() == DataType.BLOB;
    return args.call(
        DataType.INT32,
        List.of(blob ? args.get(0) : args.text(0)),
        (in, row, out) -> {
          byte[] text = in[0].text(row);
          out.set(row, blob ? text.length : characters(text, text.length));
        });
  }

  /** Returns how many characters start before a byte; -1 for -1. */
  private static int characters(byte[] text, int end) {
    int count = Math.min(end, 0);
    for (int i = 0; i < end; i++) {
      count += (text[i] & 0xC0) == 0x80 ? 0 : 1;
    }
    return count;
  }

  private static boolean holdsAt(byte[] text, int at, byte[] part) {
    return at >= 0
        && at + part.length <= text.length
        && Arrays.equals(text, at, at + part.length, part, 0, part.length);
  }

  private static int indexOf(byte[] text, byte[] part, int from, CallArguments args) {
    for (int at = from; at + part.length <= text.length; at++) {
      if (holdsAt(text, at, part)) {
        return at;
      } else if (at % Chunk.ROWS == Chunk.ROWS - 1) {
        args.context().check();
      }
    }
    return -1;
  }

  private static Expr trim(CallArguments args, boolean leading, boolean trailing) {
    return making(
        args,
        args.count(1, 2).each(args::text),
        (in, row) -> {
          String text = in[0].string(row);
          BitSet given = new BitSet();
          in[in.length - 1]
              .string(row)
              .codePoints()
              .limit(in.length > 1 ? Long.MAX_VALUE : 0)
              .forEach(given::set);
          IntPredicate goes = in.length > 1 ? given::get : Character::isWhitespace;
          int from = 0;
          int to = text.length();
          while (leading && from < to && goes.test(text.codePointAt(from))) {
            from = text.offsetByCodePoints(from, 1);
          }
          while (trailing && from < to && goes.test(text.codePointBefore(to))) {
            to = text.offsetByCodePoints(to, -1);
          }
          return text.substring(from, to);
        });
  }

  private static Expr substring(CallArguments args) {
    return making(
        args,
        args.count(2, 3).each(i -> i == 0 ? args.text(0) : args.integer(i)),
        (in, row) -> {
          String text = in[0].string(row);
          long start = Numbers.earlier(in[1].bits(row), 1);
          if (in.length > 2 && in[2].bits(row) < 0) {
            throw invalid(
                "The length of a substring must not be negative, but is " + in[2].bits(row));
          }
          int size = text.codePointCount(0, text.length());
          long end = in.length > 2 ? Numbers.later(start, in[2].bits(row)) : size;
          int from = text.offsetByCodePoints(0, (int) Math.max(0, Math.min(size, start)));
          int to = text.offsetByCodePoints(0, (int) Math.max(0, Math.min(size, end)));
          return text.substring(from, Math.max(from, to));
        });
  }

  private static Expr replace(CallArguments args) {
    return making(
        args,
        args.count(2, 3).each(args::text),
        (in, row) -> {
          byte[] text = in[0].text(row);
          byte[] part = in[1].text(row);
          String other = in.length > 2 ? in[2].string(row) : "";
          if (part.length == 0) {
            requireShort(text.length + (text.length + 1L) * other.length());
            return in[0].string(row).replace("", other);
          }
          StringBuilder out = new StringBuilder();
          int from = 0;
          for (int at; (at = indexOf(text, part, from, args)) >= 0; from = at + part.length) {
            requireShort(
                out.append(new String(text, from, at - from, UTF_8)).append(other).length());
          }
          return out.append(new String(text, from, text.length - from, UTF_8)).toString();
        });
  }

  /** The function takes a null for an empty text; the operator gives null. */
  private static Expr concat(CallArguments args) {
    Expr empty = Literal.of(Vector.constant(DataType.STRING, new byte[0]));
    List<Expr> parts =
        args.count(1, Integer.MAX_VALUE)
            .each(
                i -> {
                  Expr part = args.types().cast(args.get(i), DataType.STRING);
                  return args.name().equals("||") ? part : Logic.coalesce(List.of(part, empty));
                });
    return making(
        args,
        parts,
        (in, row) -> {
          StringBuilder out = new StringBuilder();
          for (Vector part : in) {
            requireShort(out.append(part.string(row)).length());
          }
          return out.toString();
        });
  }

  private static Expr format(CallArguments args) {
    List<Expr> operands = new ArrayList<>(args.count(1, Integer.MAX_VALUE).all());
    operands.set(0, args.text(0));
    return making(
        args,
        operands,
        (in, row) -> {
          String pattern = in[0].string(row);
          Object[] values = new Object[in.length - 1];
          Arrays.setAll(values, i -> boxed(in[i + 1], row, args.types()));
          long longest =
              Arrays.stream(in).skip(1).mapToLong(it -> it.textBytes(row, row + 1)).max().orElse(0);
          requireShort(pattern.chars().filter(c -> c == '%').count() * (longest + 10_000) / 2);
          if (pattern.length() > 10_000 || LONG_WIDTH.matcher(pattern).find()) {
            throw Refusals.limit("A format and each width in it have a limit of 9,999 characters");
          }
          try {
            return String.format(Locale.ENGLISH, pattern, values);
          } catch (IllegalFormatException e) {
            throw invalid(
                "The format %s does not suit its values: %s"
                    .formatted(ValueText.shown(pattern), e.getMessage()));
          }
        });
  }

  private static Object boxed(Vector value, int row, Types types) {
    return switch (value.type()) {
      case BOOLEAN -> Boolean.valueOf(value.isTrue(row));
      case INT32, INT64 -> Long.valueOf(value.bits(row));
      case FLOAT -> Float.valueOf((float) value.real(row));
      case DOUBLE -> Double.valueOf(value.real(row));
      case TIMESTAMP -> types.precision().instant(value.bits(row)).atZone(types.zone());
      case DATE -> LocalDate.parse(value.spell(row));
      case TEXT, STRING, BLOB -> value.spell(row);
    };
  }
}
