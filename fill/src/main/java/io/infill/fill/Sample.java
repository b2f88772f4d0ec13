package io.infill.fill;

import io.infill.engine.DataType;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Policy;
import io.infill.fill.ops.Policy.Choice;
import io.infill.fill.search.NearestSearch;
import io.infill.tsfile.value.Neighbours;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The value of one series at one instant, and where it came from. For one thread. Pass it back to
 * {@link FillQueryExecutor} to have it overwritten, and a fill other than an estimate allocates
 * nothing.
 */
public final class Sample {
  private Cells cell = new Cells(DataType.DOUBLE, 1);
  private Choice choice = Choice.EMPTY;
  private long time;
  private long previousTime;
  private long nextTime;
  private double low = Double.NaN;
  private double high = Double.NaN;
  private @Nullable NearestSearch search;

  /** Makes an empty sample. */
  public Sample() {}

  /** Returns the instant. */
  public long time() {
    return time;
  }

  /** Returns the type of the series. */
  public DataType type() {
    return cell.type();
  }

  /** Returns whether there is no value, stored or filled. */
  public boolean isNull() {
    return choice == Choice.EMPTY;
  }

  /** Returns whether the series has a point at the instant. */
  public boolean isStored() {
    return choice == Choice.STORED;
  }

  /** Returns whether the fill made the value. */
  public boolean isFilled() {
    return !isNull() && !isStored();
  }

  /** Returns the time of the point at or before the instant that the value was made from. */
  public OptionalLong previousTime() {
    return choice.usesPrevious() ? OptionalLong.of(previousTime) : OptionalLong.empty();
  }

  /** Returns the time of the point after the instant that the value was made from. */
  public OptionalLong nextTime() {
    return choice.usesNext() ? OptionalLong.of(nextTime) : OptionalLong.empty();
  }

  /** Returns the lower end of the 90% band, if {@link Fill#estimate} made the value and has one. */
  public OptionalDouble low() {
    return Double.isNaN(low) ? OptionalDouble.empty() : OptionalDouble.of(low);
  }

  /** Returns the upper end of that band. */
  public OptionalDouble high() {
    return Double.isNaN(low) ? OptionalDouble.empty() : OptionalDouble.of(high);
  }

  /** Returns a BOOLEAN; like the other getters, it refuses a null or another type. */
  public boolean getBoolean() {
    return cell.getBoolean(0);
  }

  /** Returns an INT32, INT64, TIMESTAMP or DATE. */
  public long getLong() {
    return cell.getLong(0);
  }

  /** Returns any number as the nearest double. */
  public double getDouble() {
    return cell.getDouble(0);
  }

  /** Returns a TEXT or STRING. */
  public String getString() {
    return cell.getString(0);
  }

  /** Returns the value boxed as by {@link Cells#get}, or null. */
  public @Nullable Object get() {
    return cell.get(0);
  }

  @Override
  public String toString() {
    return get() + " at " + time + (isFilled() ? " (filled)" : "");
  }

  NearestSearch search() {
    if (search == null) {
      search = new NearestSearch(null);
    }
    return search;
  }

  /** Takes the value that a fill gives between neighbours. */
  void set(DataType type, long instant, Policy fill, Neighbours found, @Nullable Barrier off) {
    if (cell.type() != type) {
      cell = new Cells(type, 1);
    }
    time = instant;
    low = Double.NaN;
    previousTime = found.previousTime;
    nextTime = found.nextTime;
    choice = fill.write(instant, found, off, cell, 0);
  }

  /** Returns the columns that {@link #set(Batch)} reads. */
  static List<Select> columns(Select value) {
    return List.of(value, value.low(), value.high(), value.previousTime(), value.nextTime());
  }

  /** Takes the first row of an estimate. */
  void set(Batch row) {
    Cells value = row.column(0);
    cell = new Cells(value.type(), 1);
    cell.copy(0, value, 0);
    time = row.time(0);
    choice = value.isNull(0) ? Choice.EMPTY : value.isFilled(0) ? Choice.LINE : Choice.STORED;
    boolean hasBand = !row.column(1).isNull(0);
    low = hasBand ? row.column(1).getDouble(0) : Double.NaN;
    high = hasBand ? row.column(2).getDouble(0) : Double.NaN;
    previousTime = row.column(3).bits(0);
    nextTime = row.column(4).bits(0);
  }
}
