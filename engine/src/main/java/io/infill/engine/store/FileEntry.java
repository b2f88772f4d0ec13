package io.infill.engine.store;

import io.infill.engine.io.FileNames;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;

/**
 * What the manifest knows of a data file. Its extent is here so that a repair can say what is lost
 * even when the file itself is.
 *
 * @param fingerprint tells the file from any other that might be put in its place
 * @param sparse whether its series hold so few points each that merging it still pays
 */
public record FileEntry(
    long number, Lineage lineage, long length, int fingerprint, boolean sparse, Extent extent) {

  /**
   * Where a file's points stand among all writes.
   *
   * @param late whether it is in the unsequence store
   * @param newestLog the newest memtable that went into it; shared by the files made in one go
   * @param merges how many merges its points have been through
   * @param appliedDeletion the last deletion already applied to it; see {@link Tombstones}
   */
  public record Lineage(boolean late, long newestLog, int merges, long appliedDeletion) {}

  /**
   * The series ids and the times that a file spans, ends included. Points of lower ids do not
   * count.
   */
  public record Extent(int firstId, int lastId, long minTime, long maxTime) {
    public boolean meets(Extent other) {
      return firstId <= other.lastId
          && other.firstId <= lastId
          && minTime <= other.maxTime
          && other.minTime <= maxTime;
    }
  }

  public static String nameOf(long number, boolean late) {
    return (late ? FileNames.Numbered.UNSEQUENCE : FileNames.Numbered.SEQUENCE).fileName(number);
  }

  FileEntry from(int id) {
    return new FileEntry(
        number,
        lineage,
        length,
        fingerprint,
        sparse,
        new Extent(id, extent.lastId, extent.minTime, extent.maxTime));
  }

  FileEntry ranked(long log, long appliedDeletion) {
    Lineage ranked = new Lineage(lineage.late, log, lineage.merges, appliedDeletion);
    return new FileEntry(number, ranked, length, fingerprint, sparse, extent);
  }

  public String name() {
    return nameOf(number, lineage.late);
  }

  void write(ByteWriter out) {
    out.putVarint(number);
    out.putByte((lineage.late ? 1 : 0) | (sparse ? 2 : 0));
    out.putVarint(lineage.newestLog);
    out.putVarint(lineage.merges);
    out.putVarint(lineage.appliedDeletion);
    out.putVarint(length);
    out.putInt(fingerprint);
    out.putVarint(extent.firstId);
    out.putVarint(extent.lastId);
    out.putSignedVarint(extent.minTime);
    out.putVarint(extent.maxTime - extent.minTime);
  }

  static FileEntry read(ByteReader in) {
    long number = in.getVarint();
    int flags = in.getByte();
    Lineage lineage = new Lineage((flags & 1) != 0, in.getVarint(), in.getIndex(), in.getVarint());
    long length = in.getVarint();
    int fingerprint = in.getInt();
    int firstId = in.getIndex();
    int lastId = in.getIndex();
    long minTime = in.getSignedVarint();
    Extent extent = new Extent(firstId, lastId, minTime, minTime + in.getVarint());
    return new FileEntry(number, lineage, length, fingerprint, (flags & 2) != 0, extent);
  }
}
