package io.infill.service.users;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The users on disk: a header, then a line of name, role and hash for each. The file is replaced
 * whole, so a running server never sees half of a change.
 */
public record UserFile(Path path) {
  private static final String HEADER = "# Infill users, format 1";
  private static final List<String> ROLES = List.of("READ_ONLY", "READ_WRITE");
  private static final String DEFAULT_PASSWORD = "default";

  /** Reads the users by name. With no file there is root, with its default password. */
  public SortedMap<String, Account> read() {
    try {
      return parse(Files.readAllLines(path, UTF_8));
    } catch (NoSuchFileException e) {
      return parse(List.of(HEADER, line(new Account(Account.ROOT, false, null))));
    } catch (IOException e) {
      throw new InfillException(Kind.IO, "Cannot read " + path + ": " + e, e);
    }
  }

  /** Changes the users, taking turns with other processes that do so. */
  public void update(Consumer<SortedMap<String, Account>> change) {
    Path folder = path.toAbsolutePath().resolveSibling("");
    try {
      Files.createDirectories(folder);
      Path lockFile = folder.resolve(path.getFileName() + ".lock");
      try (FileChannel lock = FileChannel.open(lockFile, CREATE, WRITE)) {
        lock.lock();
        SortedMap<String, Account> accounts = read();
        change.accept(accounts);
        List<String> lines = new ArrayList<>(List.of(HEADER));
        accounts.values().forEach(account -> lines.add(line(account)));
        replace(folder, lines);
      }
    } catch (OverlappingFileLockException e) {
      throw new InfillException(Kind.LOCKED, "Another thread is changing " + path, e);
    } catch (IOException e) {
      throw new InfillException(Kind.IO, "Cannot write " + path + ": " + e, e);
    }
  }

  private void replace(Path folder, List<String> lines) throws IOException {
    // Only its owner can read a temporary file, and the move keeps that.
    Path next = Files.createTempFile(folder, "users", ".new");
    try {
      Files.write(next, lines, UTF_8);
      try (FileChannel written = FileChannel.open(next, WRITE)) {
        written.force(true);
      }
      Files.move(next, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(next);
    }
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try (FileChannel entries = FileChannel.open(folder, READ)) {
        entries.force(true);
      }
    }
  }

  private static String line(Account account) {
    PasswordHash password = account.password();
    String hash = password == null ? DEFAULT_PASSWORD : password.spelling();
    return account.name() + ' ' + ROLES.get(account.isReadOnly() ? 0 : 1) + ' ' + hash;
  }

  private SortedMap<String, Account> parse(List<String> lines) {
    if (lines.isEmpty() || !lines.get(0).equals(HEADER)) {
      throw new InfillException(Kind.CORRUPT, path + " does not start with '" + HEADER + "'");
    }
    SortedMap<String, Account> accounts = new TreeMap<>();
    for (int i = 1; i < lines.size(); i++) {
      try {
        Account account = parse(lines.get(i));
        accounts.put(account.name(), account);
      } catch (IllegalArgumentException e) {
        throw new InfillException(
            Kind.CORRUPT, "Line " + (i + 1) + " of " + path + " is damaged", e);
      }
    }
    return accounts;
  }

  private static Account parse(String line) {
    String[] parts = line.split(" ", -1);
    if (parts.length != 3 || !ROLES.contains(parts[1])) {
      throw new IllegalArgumentException("not a name, a role and a hash");
    }
    boolean isDefault = parts[0].equals(Account.ROOT) && parts[2].equals(DEFAULT_PASSWORD);
    return new Account(
        parts[0], ROLES.indexOf(parts[1]) == 0, isDefault ? null : PasswordHash.parse(parts[2]));
  }
}
