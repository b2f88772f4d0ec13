package io.infill.service.users;

import io.infill.engine.InfillException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The users of a file, which is read again only when it has changed. Safe for many threads. */
final class UserView {
  /** File times are this coarse, so a change so soon after another may leave the same stamp. */
  static final long SETTLING_NANOS = TimeUnit.SECONDS.toNanos(2);

  private record Reading(
      List<@Nullable Object> stamp, long at, boolean isSettled, Map<String, Account> accounts) {}

  private final UserFile file;
  private final LongSupplier nanos;
  private volatile @Nullable Reading latest;

  UserView(UserFile file, LongSupplier nanos) {
    this.file = file;
    this.nanos = nanos;
  }

  /** Returns the users as they are now, by name and in order. */
  Map<String, Account> accounts() {
    List<@Nullable Object> stamp = stamp();
    long now = nanos.getAsLong();
    Reading known = latest;
    boolean isSame = known != null && known.stamp.equals(stamp);
    if (known != null && isSame && (known.isSettled || now - known.at < SETTLING_NANOS)) {
      return known.accounts;
    }
    Reading reading = new Reading(stamp, now, isSame, Collections.unmodifiableMap(file.read()));
    latest = reading;
    return reading.accounts;
  }

  private List<@Nullable Object> stamp() {
    try {
      BasicFileAttributes found = Files.readAttributes(file.path(), BasicFileAttributes.class);
      return Arrays.asList(found.fileKey(), found.lastModifiedTime(), found.size());
    } catch (NoSuchFileException e) {
      return Collections.emptyList();
    } catch (IOException e) {
      throw new InfillException(
          InfillException.Kind.IO, "Cannot read " + file.path() + ": " + e, e);
    }
  }
}
