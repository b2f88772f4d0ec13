package io.infill.tsfile;

import io.infill.tsfile.file.Framing;
import io.infill.tsfile.file.TsFileReader;
import io.infill.tsfile.format1.ChunkFile;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.tile.TileFile;
import java.io.IOException;

/** Opens a data file with the reader of its version. */
public final class TsFiles {
  private TsFiles() {}

  /** Reads the header, the footer and the root. The input stays the caller's to close. */
  public static TsFileReader open(FileInput in) throws IOException {
    long fileLength = in.length();
    Framing.Ends ends = Framing.readEnds(in, fileLength);
    long rootOffset = fileLength - Framing.FOOTER_BYTES - ends.rootLength();
    ByteReader root = Framing.readFields(in, fileLength, rootOffset, ends.rootLength());
    return ends.version() == Framing.FIRST_VERSION
        ? new ChunkFile(in, fileLength, rootOffset, root)
        : new TileFile(in, fileLength, rootOffset, root);
  }
}
