package io.infill.rpc;

/** What a user may do. */
public enum Role {
  /** Queries only. */
  READ_ONLY,
  /** Queries, writes, deletions and changes to the schema. */
  READ_WRITE
}
