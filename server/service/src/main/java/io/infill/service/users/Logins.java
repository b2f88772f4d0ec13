package io.infill.service.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks passwords for one server.
 *
 * <p>A password that passed the slow hash is remembered as a quick keyed one, so pools and HTTP
 * clients pay once. Anything else pays the slow hash. Both checks wait in the same queue: otherwise
 * a guesser could hang up as soon as the quick answer failed to come, and guess at full speed.
 */
public final class Logins {
  private static final Logger LOG = LoggerFactory.getLogger(Logins.class);
  private static final String QUICK_HASH = "HmacSHA256";
  private static final int QUEUES = 4;
  private static final int MAX_WAIT_SECONDS = 10;

  private final UserFile file;
  private final boolean loopback;
  private final SecretKeySpec key;
  private final Map<String, Passed> passed = new ConcurrentHashMap<>();
  private final List<Semaphore> queues =
      Stream.generate(() -> new Semaphore(1, true)).limit(QUEUES).toList();

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Passed(Account account, byte[] quickHash) {}

  /** Refuses an address that others can reach while root has its default password. */
  public Logins(Path users, InetAddress address) {
    file = new UserFile(users);
    loopback = address.isLoopbackAddress();
    byte[] secret = new byte[32];
    new SecureRandom().nextBytes(secret);
    key = new SecretKeySpec(secret, QUICK_HASH);
    Account root = file.read().get(Account.ROOT);
    if (!loopback && root != null && matches(root, Account.ROOT)) {
      throw new InfillException(
          Kind.DENIED,
          "Refusing to listen on %s while root has its default password; change it with `infill user password root`"
              .formatted(address.getHostAddress()));
    }
  }

  /** Returns the account with this name and password. */
  public Account logIn(String name, String password) {
    Account account = accounts().get(name);
    // The file may have been removed or changed since the listener started.
    if (!loopback && name.equals(Account.ROOT) && password.equals(Account.ROOT)) {
      account = null;
    }
    Semaphore queue = queues.get(Math.floorMod(name.hashCode(), QUEUES));
    await(queue);
    try {
      if (!isRight(account, password) || account == null) {
        throw new InfillException(Kind.DENIED, "Wrong user name or password");
      }
      return account;
    } finally {
      queue.release();
    }
  }

  /** Returns the users as they are now. A fault is told in full to the log alone. */
  public Map<String, Account> accounts() {
    try {
      return file.read();
    } catch (InfillException e) {
      LOG.error("No one can log in: {}", e.getMessage());
      throw new InfillException(e.kind(), "The server cannot read its users; see its log", e);
    }
  }

  private boolean isRight(@Nullable Account account, String password) {
    if (account == null) {
      return PasswordHash.NONE.matches(password.toCharArray());
    }
    if (account.password() == null) {
      return matches(account, password);
    }
    byte[] quickHash = quickHash(password);
    Passed before = passed.get(account.name());
    if (before != null
        && before.account().equals(account)
        && MessageDigest.isEqual(before.quickHash(), quickHash)) {
      return true;
    }
    boolean right = matches(account, password);
    if (right) {
      passed.put(account.name(), new Passed(account, quickHash));
    }
    return right;
  }

  private static boolean matches(Account account, String password) {
    PasswordHash hash = account.password();
    if (hash == null) {
      return password.equals(Account.ROOT);
    }
    // PBKDF2 pads a key with zeros, so it cannot tell a password from that password plus NULs.
    return hash.matches(password.toCharArray()) && password.indexOf('\0') < 0;
  }

  private byte[] quickHash(String password) {
    try {
      Mac mac = Mac.getInstance(QUICK_HASH);
      mac.init(key);
      return mac.doFinal(password.getBytes(UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java has no " + QUICK_HASH, e);
    }
  }

  private static void await(Semaphore queue) {
    try {
      if (!queue.tryAcquire(MAX_WAIT_SECONDS, TimeUnit.SECONDS)) {
        throw new InfillException(Kind.LIMIT, "Too many logins are waiting; try again");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InfillException(Kind.CANCELLED, "The login was interrupted", e);
    }
  }
}
