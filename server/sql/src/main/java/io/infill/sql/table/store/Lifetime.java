package io.infill.sql.table.store;

import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.reserved.Reserved;
import io.infill.sql.run.Ttls;
import io.infill.sql.session.Session;
import java.util.OptionalLong;

/**
 * The times that a session may write to a table. One that does not exist has its database's TTL.
 */
public final class Lifetime {
  private final Session session;
  private final TableName name;
  private final OptionalLong ttl;
  private final long now;

  public Lifetime(Session session, Snapshot snapshot, TableName name) {
    this.session = session;
    this.name = name;
    Schema schema = new Schema(snapshot);
    ttl =
        Reserved.metadata(snapshot, Schema.key(name)) != null
            ? schema.ttl(name)
            : schema.ttl(name.database());
    now = snapshot.now();
  }

  /** Refuses a time that has expired, or that the session may not write. */
  public void check(long time) {
    session.caller().checkTime(time);
    if (ttl.isPresent() && time < now && Long.compareUnsigned(now - time, ttl.getAsLong()) > 0) {
      TimePrecision precision = session.database().precision();
      throw new InfillException(
          InfillException.Kind.EXPIRED,
          "Time %d (%s) is older than the TTL of table %s, %s ms"
              .formatted(time, precision.instant(time), name, Ttls.shown(ttl, precision)));
    }
  }
}
