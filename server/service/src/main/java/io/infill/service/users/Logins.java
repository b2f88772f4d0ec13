package io.infill.service.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.cache.Caches;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks passwords for one server.
 *
 * <p>A password that passed the slow hash is remembered as a quick keyed one, so pools and HTTP
 * clients pay once. Anything else pays the slow hash. Both checks wait in their name's queue:
 * otherwise a guesser could hang up as soon as the quick answer failed to come, and guess at full
 * speed. A name that is no user's waits as long, but asleep, so that it takes no core from others.
 */
public final class Logins {
  private static final Logger LOG = LoggerFactory.getLogger(Logins.class);
  private static final String QUICK_HASH = "HmacSHA256";
  private static final long CACHE_BYTES = 8 << 20;

  /** An account with its two hashes, but for the name. */
  private static final int ENTRY_BYTES = 360;

  private final UserView users;
  private final boolean loopback;
  private final SecretKeySpec key;
  private final Cache<Account, byte[]> quickHashes;
  private final LoginTurns turns = new LoginTurns();

  /** How long the latest slow hash took; 0 before the first. */
  private volatile long slowNanos;

  /** Refuses an address that others can reach while root has its default password. */
  public Logins(Path file, InetAddress address, Caches caches) {
    users = new UserView(new UserFile(file), System::nanoTime);
    loopback = address.isLoopbackAddress();
    quickHashes =
        caches.create(
            "logins", CACHE_BYTES, (account, hash) -> ENTRY_BYTES + account.name().length());
    byte[] secret = new byte[32];
    new SecureRandom().nextBytes(secret);
    key = new SecretKeySpec(secret, QUICK_HASH);
    Account root = users.accounts().get(Account.ROOT);
    if (!loopback && root != null && matches(root, Account.ROOT)) {
      throw new InfillException(
          Kind.DENIED,
          "Refusing to listen on %s while root has its default password; change it with `infill user password root`"
              .formatted(address.getHostAddress()));
    } else if (root != null && root.password() == null) {
      LOG.warn(
          "User root still has its default password, root; change it with `infill user password root`");
    }
  }

  /** Returns the account with this name and password. */
  public Account logIn(String name, String password) {
    // The file may have been removed or changed since the listener started.
    boolean isBarred = !loopback && name.equals(Account.ROOT) && password.equals(Account.ROOT);
    Account account = isBarred ? null : accounts().get(name);
    if (!turns.take(name, () -> isRight(account, password)) || account == null) {
      throw new InfillException(Kind.DENIED, "Wrong user name or password");
    }
    return account;
  }

  /** Returns the users as they are now. A fault is told in full to the log alone. */
  public Map<String, Account> accounts() {
    try {
      return users.accounts();
    } catch (InfillException e) {
      LOG.error("No one can log in: {}", e.getMessage());
      throw new InfillException(e.kind(), "The server cannot read its users; see its log", e);
    }
  }

  private boolean isRight(@Nullable Account account, String password) throws InterruptedException {
    if (account == null) {
      pretendToHash();
      return false;
    } else if (account.password() == null) {
      return matches(account, password);
    }
    byte[] quickHash = quickHash(password);
    if (MessageDigest.isEqual(quickHashes.getIfPresent(account), quickHash)) {
      return true;
    }
    boolean right = timed(() -> matches(account, password));
    if (right) {
      quickHashes.put(account, quickHash);
    }
    return right;
  }

  private void pretendToHash() throws InterruptedException {
    long start = System.nanoTime();
    synchronized (this) {
      if (slowNanos == 0) {
        timed(() -> PasswordHash.NONE.matches(Account.ROOT.toCharArray()));
      }
    }
    TimeUnit.NANOSECONDS.sleep(slowNanos - (System.nanoTime() - start));
  }

  private boolean timed(BooleanSupplier slowHash) {
    long start = System.nanoTime();
    boolean right = slowHash.getAsBoolean();
    slowNanos = System.nanoTime() - start;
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
}
