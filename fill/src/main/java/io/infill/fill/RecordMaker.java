package io.infill.fill;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.mismatch;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.engine.value.Coercion;
import io.infill.fill.error.Refusals;
import io.infill.fill.text.ValueText;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a record of each row of one result, by the rules of {@link Records}. */
final class RecordMaker<R extends Record> {
  private static final Map<Class<?>, DataType> TYPES =
      Map.of(
          Boolean.class, DataType.BOOLEAN,
          Integer.class, DataType.INT32,
          Long.class, DataType.INT64,
          Float.class, DataType.FLOAT,
          Double.class, DataType.DOUBLE,
          String.class, DataType.STRING,
          byte[].class, DataType.BLOB,
          Instant.class, DataType.TIMESTAMP,
          LocalDate.class, DataType.DATE);

  /** A component, and the column that it takes; the one past the last is the rows' time. */
  private record Part(RecordComponent component, DataType type, int index, Column column) {
    @Override
    public String toString() {
      return shown(component);
    }
  }

  private final TimePrecision precision;
  private final int width;
  private final Part[] parts;
  private final Constructor<R> constructor;

  RecordMaker(Class<R> type, Rows rows, TimePrecision precision) {
    if (!type.isRecord()) {
      throw invalid(type.getName() + " is not a record");
    }
    this.precision = precision;
    width = rows.columns().size();
    List<Column> columns = new ArrayList<>(rows.columns());
    if (rows.hasTime()) {
      columns.add(new Column("time", DataType.TIMESTAMP));
    }
    RecordComponent[] components = type.getRecordComponents();
    parts = Arrays.stream(components).map(each -> match(each, columns)).toArray(Part[]::new);
    try {
      constructor =
          type.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new AssertionError("Every record has a canonical constructor", e);
    }
    if (!constructor.trySetAccessible()) {
      throw invalid(
          "The record %s is out of reach; add \"opens %s to io.infill.fill;\" to its module"
              .formatted(type.getSimpleName(), type.getPackageName()));
    }
  }

  private static Part match(RecordComponent component, List<Column> columns) {
    DataType type = TYPES.get(MethodType.methodType(component.getType()).wrap().returnType());
    if (type == null) {
      throw mismatch(
          shown(component)
              + " cannot be read; use boolean, int, long, float, double or their boxes, String,"
              + " byte[], Instant or LocalDate");
    }
    String name = plain(component.getName());
    int[] found = where(columns, title -> plain(title).equals(name));
    if (found.length == 0) {
      found =
          where(columns, title -> title.startsWith("root.") && plain(title).endsWith('.' + name));
    }
    if (found.length != 1) {
      throw invalid(
          "%s has %s among %s; title one so, with AS or Select.as"
              .formatted(
                  shown(component),
                  found.length == 0 ? "no column" : found.length + " columns",
                  columns.stream().limit(30).map(Column::name).toList()));
    }
    Column column = columns.get(found[0]);
    if (!Coercion.TABLE.accepts(column.type(), type)) {
      throw mismatch(
          "The column %s is %s, which does not fit %s"
              .formatted(column.name(), column.type(), shown(component)));
    }
    return new Part(component, type, found[0], column);
  }

  private static int[] where(List<Column> columns, Predicate<String> title) {
    return IntStream.range(0, columns.size())
        .filter(i -> title.test(columns.get(i).name()))
        .toArray();
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replace("_", "");
  }

  private static String shown(RecordComponent component) {
    return "%s %s.%s"
        .formatted(
            component.getType().getSimpleName(),
            component.getDeclaringRecord().getSimpleName(),
            component.getName());
  }

  /** Makes the record of a row, which a refusal calls by its number in the whole result. */
  R make(Batch batch, int row, long number) {
    @Nullable Object[] values = new Object[parts.length];
    for (int i = 0; i < parts.length; i++) {
      try {
        values[i] = read(parts[i], batch, row);
      } catch (InfillException e) {
        throw Refusals.at(parts[i] + ", row " + number, e);
      }
    }
    try {
      return constructor.newInstance(values);
    } catch (InvocationTargetException e) {
      // A canonical constructor declares no checked exception.
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException own ? own : new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The constructor was made accessible", e);
    }
  }

  private @Nullable Object read(Part part, Batch batch, int row) {
    if (part.index == width) {
      return boxed(part, batch.time(row));
    }
    Cells cells = batch.column(part.index);
    if (cells.isNull(row)) {
      if (part.component.getType().isPrimitive()) {
        throw mismatch(
            "The column %s is null, which only a box such as Double holds"
                .formatted(part.column.name()));
      }
      return null;
    }
    return switch (part.type) {
      case STRING -> cells.getString(row);
      case BLOB -> cells.bytes(row).clone();
      default -> boxed(part, cells.bits(row));
    };
  }

  private Object boxed(Part part, long given) {
    DataType from = part.column.type();
    if (!Coercion.TABLE.fits(from, given, part.type)) {
      throw ValueText.misfit(Coercion.TABLE, from, ValueText.format(from, given), part.type);
    }
    long bits = Coercion.convert(from, given, part.type);
    return switch (part.type) {
      case BOOLEAN -> Boolean.valueOf(bits != 0);
      case INT32 -> Integer.valueOf((int) bits);
      case FLOAT -> Float.valueOf(Float.intBitsToFloat((int) bits));
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(bits));
      case TIMESTAMP -> precision.instant(bits);
      case DATE -> ValueText.date(bits);
      default -> Long.valueOf(bits);
    };
  }
}
