package io.infill.files.format;

import com.github.luben.zstd.Zstd;
import io.airlift.compress.Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import net.jpountz.lz4.LZ4Factory;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyError;

/**
 * The compression of Parquet's pages. The native libraries must unpack themselves into the
 * temporary folder. Where they cannot, those in Java serve, of whose use of Unsafe newer JVMs warn.
 */
public final class Codecs {
  private static final int HADOOP_HEADER = 2 * Integer.BYTES;

  private boolean isNative = hasTemporaryFolder();

  private static boolean hasTemporaryFolder() {
    Path folder = Path.of(System.getProperty("java.io.tmpdir"));
    return Files.isDirectory(folder) && Files.isWritable(folder);
  }

  private byte[] either(Library.Call<byte[]> natively, Library.Call<byte[]> inJava)
      throws IOException {
    if (isNative) {
      try {
        return natively.run();
      } catch (LinkageError | SnappyError unusable) {
        isNative = false;
      }
    }
    return inJava.run();
  }

  /** Packs a page with Snappy. */
  public byte[] snappy(byte[] page) throws IOException {
    return either(
        () -> Snappy.compress(page),
        () -> {
          SnappyCompressor packer = new SnappyCompressor();
          byte[] into = new byte[packer.maxCompressedLength(page.length)];
          return Arrays.copyOf(into, packer.compress(page, 0, page.length, into, 0, into.length));
        });
  }

  /** These give bytes of another size than the expected one if the page is damaged, or fail. */
  byte[] fromSnappy(byte[] packed, int size) throws IOException {
    return either(
        () -> Snappy.uncompressedLength(packed) == size ? Snappy.uncompress(packed) : new byte[0],
        () -> unpack(new SnappyDecompressor(), packed, size));
  }

  byte[] fromZstd(byte[] packed, int size) throws IOException {
    return either(
        () -> Zstd.decompress(packed, size), () -> unpack(new ZstdDecompressor(), packed, size));
  }

  private static byte[] unpack(Decompressor unpacker, byte[] packed, int size) {
    byte[] into = new byte[size];
    return Arrays.copyOf(into, unpacker.decompress(packed, 0, packed.length, into, 0, size));
  }

  static byte[] fromLz4(byte[] packed, int size) {
    return LZ4Factory.safeInstance().safeDecompressor().decompress(packed, size);
  }

  /**
   * Hadoop writes blocks: the unpacked size, then chunks that each follow their own size. Early
   * releases of Arrow wrote bare LZ4 under the same name.
   */
  static byte[] fromHadoopLz4(byte[] packed, int size) {
    ByteBuffer in = ByteBuffer.wrap(packed);
    byte[] into = new byte[size];
    int at = 0;
    while (in.remaining() >= HADOOP_HEADER) {
      long end = at + Integer.toUnsignedLong(in.getInt());
      while (at < end) {
        int length = in.remaining() < Integer.BYTES ? -1 : in.getInt();
        if (end > size || length <= 0 || length > in.remaining()) {
          return fromLz4(packed, size);
        }
        at +=
            LZ4Factory.safeInstance()
                .safeDecompressor()
                .decompress(packed, in.position(), length, into, at, (int) end - at);
        in.position(in.position() + length);
      }
    }
    return at == size ? into : fromLz4(packed, size);
  }
}
