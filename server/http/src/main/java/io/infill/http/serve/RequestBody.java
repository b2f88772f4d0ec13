package io.infill.http.serve;

import io.infill.engine.InfillException;
import io.infill.service.request.Admission;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;

/** Takes the body of a request into memory, within the limits on its size and time. */
record RequestBody(Request request, Admission admission, Admission.Claim claim, int limit) {
  private static final long MAX_NANOS = TimeUnit.SECONDS.toNanos(120);
  private static final int FIRST_BYTES = 8 << 10;

  /** Returns the bytes, unpacked. */
  Bytes read() throws IOException {
    String encoding = request.getHeaders().get(HttpHeader.CONTENT_ENCODING);
    boolean isGzip = "gzip".equalsIgnoreCase(encoding);
    if (encoding != null && !isGzip && !encoding.equalsIgnoreCase("identity")) {
      throw new Refusal(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE_415, "Content-Encoding must be gzip or identity");
    }
    requireFit(request.getLength());
    Bytes sent = drain(Content.Source.asInputStream(request), request.getLength(), false);
    claim.work(sent.length());
    if (!isGzip || sent.length() == 0) {
      return sent;
    }
    try (InputStream in =
        new GZIPInputStream(
            new ByteArrayInputStream(sent.array(), 0, sent.length()), FIRST_BYTES)) {
      return drain(in, -1, true);
    } catch (IOException e) {
      throw new Refusal(
          HttpStatus.BAD_REQUEST_400, "The body is not valid gzip: " + e.getMessage());
    }
  }

  /** Takes memory only for bytes that have come, whatever length was declared. */
  private Bytes drain(InputStream in, long declared, boolean isUnpacking) throws IOException {
    long start = System.nanoTime();
    // One more byte than can come, so that the last read finds the end.
    long most = (declared < 0 ? limit : declared) + 1;
    byte[] bytes = new byte[(int) Math.min(most, FIRST_BYTES)];
    int size = 0;
    for (int count = in.read(bytes);
        count >= 0;
        count = in.read(bytes, size, bytes.length - size)) {
      size += count;
      claim.received(count);
      requireFit(size);
      if (System.nanoTime() - start > MAX_NANOS) {
        throw new Refusal(HttpStatus.REQUEST_TIMEOUT_408, "The body took over two minutes");
      }
      if (size == bytes.length) {
        int grown = (int) Math.min(most, 4L * size);
        if (isUnpacking) {
          claim.work(grown);
        } else {
          claim.buffer(grown);
        }
        bytes = Arrays.copyOf(bytes, grown);
      }
    }
    return new Bytes(bytes, size);
  }

  private void requireFit(long bytes) {
    if (bytes > limit) {
      throw new Refusal(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "The body passes the limit of " + limit + " bytes (max_http_body)");
    }
    try {
      admission.requireFit(bytes);
    } catch (InfillException e) {
      throw new Refusal(HttpStatus.PAYLOAD_TOO_LARGE_413, String.valueOf(e.getMessage()));
    }
  }
}
