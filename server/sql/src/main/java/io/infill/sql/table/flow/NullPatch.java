package io.infill.sql.table.flow;

import io.infill.engine.DataType;
import io.infill.fill.ops.Known;
import io.infill.fill.ops.Lane;
import io.infill.fill.ops.Policy;
import io.infill.sql.table.store.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fills the nulls of one column from the column's other rows. */
public final class NullPatch extends Patch {
  /** Stands for the time's slot where the fill measures no distance. */
  public static final int NO_TIME = -1;

  private final int slot;
  private final DataType type;
  private final Policy policy;
  private final int timeSlot;
  private final boolean byTime;

  /**
   * Makes a patch. A row whose time is null is neither filled nor a neighbour.
   *
   * @param byTime whether rows are placed by their times, which then ascend, or by their numbers
   */
  public NullPatch(int slot, DataType type, Policy policy, int timeSlot, boolean byTime) {
    this.slot = slot;
    this.type = type;
    this.policy = policy.suits(type) ? policy : Policy.NONE;
    this.timeSlot = timeSlot;
    this.byTime = byTime;
  }

  /** Sets a value of an entry of a stretch. */
  public static void put(Known known, int column, int entry, DataType type, Object value) {
    if (value instanceof byte[] bytes) {
      known.texts[column][entry] = bytes;
    } else {
      known.values[column][entry] = Values.bits(type, value);
    }
  }

  @Override
  protected Policy policy() {
    return policy;
  }

  @Override
  protected Known stretch() {
    return new Known(List.of(type), true, false);
  }

  @Override
  protected List<Lane> lanes() {
    return List.of(Lane.of(0, type, policy));
  }

  @Override
  protected long feed(@Nullable Object[] stored, long number, Known known) {
    Object value = Filled.plain(stored[slot]);
    long key = key(stored, number);
    if (value != null && takesPart(stored)) {
      put(known, 0, known.add(key, time(stored)), type, value);
    }
    return key;
  }

  @Override
  protected long key(@Nullable Object[] row, long number) {
    return byTime ? time(row) : number;
  }

  @Override
  protected long time(@Nullable Object[] row) {
    return timeSlot != NO_TIME && Filled.plain(row[timeSlot]) instanceof Long time ? time : 0;
  }

  @Override
  protected void write(@Nullable Object[] row, List<Lane> lanes, int index) {
    if (row[slot] == null && takesPart(row)) {
      Object value = Values.read(lanes.get(0).cells(), index);
      row[slot] = value == null ? null : new Filled(value);
    }
  }

  private boolean takesPart(@Nullable Object[] row) {
    return timeSlot == NO_TIME || row[timeSlot] != null;
  }
}
