package io.infill.http.console;

import io.infill.http.serve.Refusal;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The files that users have sent, each in a private temporary folder until it is imported. */
final class Uploads implements AutoCloseable {
  static final long MOST_BYTES = 4L << 30;
  static final int MOST_A_USER = 4;
  static final Duration IDLE = Duration.ofHours(1);

  private static final Logger LOG = LoggerFactory.getLogger(Uploads.class);

  /** One file. Only the request that took it touches it. */
  static final class Upload {
    final String id = UUID.randomUUID().toString();
    final String name;
    final long size;
    private final String owner;
    private final Path folder;
    private long usedAt;
    private boolean isTaken;

    private Upload(String owner, String name, long size) throws IOException {
      this.owner = owner;
      this.name = name;
      this.size = size;
      folder = Files.createTempDirectory("infill-upload");
      Files.createFile(file());
    }

    Path file() {
      return folder.resolve("file");
    }

    Path rejects() {
      return folder.resolve("rejects");
    }

    private void delete() {
      try {
        Files.deleteIfExists(file());
        Files.deleteIfExists(rejects());
        Files.deleteIfExists(folder);
      } catch (IOException e) {
        LOG.warn("An upload could not be deleted: {}", e.toString());
      }
    }
  }

  /** Work on one upload. */
  interface Work {
    void run(Upload upload) throws IOException;
  }

  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final LongSupplier nanos;

  /** Guarded by this; the oldest comes first. */
  private final Map<String, Upload> uploads = new LinkedHashMap<>();

  Uploads(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /** Starts an empty file. One too many pushes out its user's oldest. */
  synchronized Upload begin(String owner, String name, long size) throws IOException {
    if (size < 0 || size > MOST_BYTES) {
      throw new Refusal(
          413, "The console takes files of up to 4 GiB; use infill import for larger ones");
    }
    drop(each -> !each.isTaken && nanos.getAsLong() - each.usedAt > IDLE.toNanos());
    List<Upload> own = uploads.values().stream().filter(each -> each.owner.equals(owner)).toList();
    if (own.size() >= MOST_A_USER) {
      Upload oldest =
          own.stream()
              .filter(each -> !each.isTaken)
              .findFirst()
              .orElseThrow(
                  () -> new Refusal(429, "A user can import " + MOST_A_USER + " files at once"));
      drop(oldest::equals);
    }
    Upload upload = new Upload(owner, name, size);
    upload.usedAt = nanos.getAsLong();
    uploads.put(upload.id, upload);
    return upload;
  }

  void use(String owner, String id, Work work) throws IOException {
    Upload upload = take(owner, id);
    try {
      work.run(upload);
    } finally {
      synchronized (this) {
        upload.isTaken = false;
        upload.usedAt = nanos.getAsLong();
        notifyAll();
      }
    }
  }

  /** Waits a little, as a reading that the page has given up may not have noticed yet. */
  private synchronized Upload take(String owner, String id) throws IOException {
    long start = System.nanoTime();
    while (true) {
      Upload upload = uploads.get(id);
      long left = PATIENCE_NANOS - (System.nanoTime() - start);
      if (upload == null || !upload.owner.equals(owner)) {
        throw new Refusal(404, "The server no longer has this file; choose it again");
      } else if (!upload.isTaken) {
        upload.isTaken = true;
        return upload;
      } else if (left <= 0) {
        throw new Refusal(409, "This file is still being read");
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
  }

  synchronized void drop(Predicate<Upload> which) {
    for (Upload upload : uploads.values().stream().filter(which).toList()) {
      uploads.remove(upload.id);
      upload.delete();
    }
  }

  @Override
  public void close() {
    drop(each -> true);
  }
}
