package io.infill.service.write;

import io.infill.sql.client.TypedCalls.TextRecord;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;

/** One row of untyped values. */
public record TextPoints(TextRecord row) implements Sent {
  @Override
  public String device() {
    return row.device();
  }

  @Override
  public List<String> measurements() {
    return row.names();
  }

  @Override
  public long[] times() {
    return new long[] {row.time()};
  }

  @Override
  public void forEach(ObjLongConsumer<String> visitor) {
    for (int i = 0; i < row.names().size(); i++) {
      if (!row.values().get(i).equalsIgnoreCase("null")) {
        visitor.accept(row.names().get(i), row.time());
      }
    }
  }

  /** Returns a row for each value, if there are several. */
  List<TextPoints> split() {
    return IntStream.range(0, row.names().size() > 1 ? row.names().size() : 0)
        .mapToObj(
            i ->
                new TextPoints(
                    new TextRecord(
                        row.device(),
                        row.time(),
                        row.names().subList(i, i + 1),
                        row.values().subList(i, i + 1))))
        .toList();
  }
}
