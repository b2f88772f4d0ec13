package io.infill.fill.table;

import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.reserved.Reserved;
import java.util.OptionalLong;

/**
 * The times that an author may write to a table. One that does not exist has its database's TTL.
 */
public final class Lifetime {
  private final Author author;
  private final TableName name;
  private final OptionalLong ttl;
  private final long now;

  public Lifetime(Author author, Snapshot snapshot, TableName name) {
    this.author = author;
    this.name = name;
    TableCatalog schema = new TableCatalog(snapshot);
    ttl =
        Reserved.metadata(snapshot, TableCatalog.key(name)) != null
            ? schema.ttl(name)
            : schema.ttl(name.database());
    now = snapshot.now();
  }

  /** Refuses a time that has expired, or that the author may not write. */
  public void check(long time) {
    author.checkTime(time);
    if (ttl.isPresent() && time < now && Long.compareUnsigned(now - time, ttl.getAsLong()) > 0) {
      TimePrecision precision = author.database().precision();
      throw new InfillException(
          InfillException.Kind.EXPIRED,
          "Time %d (%s) is older than the TTL of table %s, %s ms"
              .formatted(
                  time,
                  precision.instant(time),
                  name,
                  precision.instant(ttl.getAsLong()).toEpochMilli()));
    }
  }
}
