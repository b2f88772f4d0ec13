package io.infill.fill.over;

import io.infill.fill.aggregate.Accumulator;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate of a frame that only moves forward. Nothing is ever subtracted: the frame is a
 * front, in which each row has the state of itself and all after it, and a back with one state.
 * When the front runs out, the whole frame becomes the front. One of distinct values starts again.
 */
final class SlidingAggregate {
  // The accumulator's groups; those of the front follow.
  private static final int BACK = 0;
  private static final int BOTH = 1;
  private static final int FRONT = 2;

  private final Context context;
  private final AggregateCall call;
  private final Stretch.Reader reader;
  private final int firstArgument;
  private final int argumentCount;
  private final Memory memory;
  private final Accumulator accumulator;
  private @Nullable Frequencies distinct;

  /** The front is the rows in [front, back), and the back those in [back, end). */
  private long front;

  private long back;
  private long end;

  SlidingAggregate(Context context, AggregateCall call, Stretch stretch, int firstArgument) {
    this.context = context;
    this.call = call;
    this.firstArgument = firstArgument;
    argumentCount = call.arguments().size();
    reader = stretch.new Reader();
    memory = context.memory("the frame of " + call.name());
    accumulator = call.accumulator().get();
  }

  void start(long row) {
    if (call.needsDistinct()) {
      distinct =
          new Frequencies(
              call.arguments().get(0).type(), call.feeding() == AggregateCall.Feeding.FREQUENCIES);
    }
    accumulator.reserve(FRONT);
    accumulator.clear(BACK);
    front = back = end = row;
  }

  /** Writes the aggregate of the rows in [from, past). */
  void write(long from, long past, Vector out, int at) {
    long to = Math.max(from, past);
    if (from > back) {
      start(from);
      if (distinct == null) {
        makeFront(to);
      }
    }
    while (end < to) {
      end += add(BACK, end, to);
    }
    if (from == back) {
      accumulator.write(BACK, out, at);
      return;
    }
    accumulator.clear(BOTH);
    accumulator.addState(BOTH, accumulator.state(), FRONT + (int) (from - front));
    accumulator.addState(BOTH, accumulator.state(), BACK);
    accumulator.write(BOTH, out, at);
  }

  private void makeFront(long to) {
    memory.hold((to - front) * accumulator.state().length * Chunk.CELL_BYTES);
    int size = Math.toIntExact(to - front);
    accumulator.reserve(FRONT + size);
    for (int i = 0; i < size; i++) {
      accumulator.clear(FRONT + i);
      add(FRONT + i, front + i, front + i + 1);
    }
    for (int i = size - 2; i >= 0; i--) {
      accumulator.addState(FRONT + i, accumulator.state(), FRONT + i + 1);
    }
    back = end = to;
  }

  /** Adds the rows of [from, to) that are in one chunk, and returns how many those are. */
  private int add(int group, long from, long to) {
    int index = reader.seek(from);
    int count = (int) Math.min(to - from, reader.chunk().size() - index);
    Vector[] args = reader.chunk().columns(firstArgument, firstArgument + argumentCount);
    if (distinct == null) {
      accumulator.add(group, args, index, index + count);
    } else {
      distinct.add(args[0], index, index + count, accumulator, group);
    }
    if (count > 1 || from % Chunk.ROWS == 0) {
      context.check();
      memory.hold(accumulator.bytes() + (distinct == null ? 0 : distinct.bytes()));
    }
    return count;
  }
}
