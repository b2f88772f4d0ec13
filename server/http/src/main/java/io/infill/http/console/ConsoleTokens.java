package io.infill.http.console;

import com.github.benmanes.caffeine.cache.Cache;
import io.infill.engine.cache.Caches;
import io.infill.fill.text.JsonWriter;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Json;
import io.infill.http.serve.JsonField;
import io.infill.http.serve.Protocol;
import io.infill.http.serve.Refusal;
import io.infill.service.users.Account;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Who is signed in. The page keeps a token and sends it as a header. A cookie would also go to
 * every other port of the host, and along with requests that the page did not make.
 */
final class ConsoleTokens implements Protocol {
  static final Duration IDLE = Duration.ofHours(12);
  static final int MOST_A_USER = 100;

  private static final long CACHE_BYTES = 16 << 20;

  /** A token and its account with the hash, but for the name. */
  private static final int ENTRY_BYTES = 440;

  /** The user at the time of signing in, and the number of the token's latest use. */
  private record Entry(Account account, AtomicLong lastUse) {}

  private final Supplier<Map<String, Account>> accounts;
  private final Cache<String, Entry> entries;
  private final SecureRandom random = new SecureRandom();
  private final AtomicLong uses = new AtomicLong();

  ConsoleTokens(Supplier<Map<String, Account>> accounts, LongSupplier nanos, Caches caches) {
    this.accounts = accounts;
    entries =
        caches.<String, Entry>create(
            "tokens",
            CACHE_BYTES,
            (token, entry) -> ENTRY_BYTES + entry.account.name().length(),
            it -> it.expireAfterAccess(IDLE.plusNanos(1)).ticker(nanos::getAsLong));
  }

  /** Makes a token, at the cost of its user's least recently used one if there are many. */
  synchronized String issue(Account account) {
    List<Map.Entry<String, Entry>> own =
        entries.asMap().entrySet().stream()
            .filter(each -> each.getValue().account.name().equals(account.name()))
            .toList();
    if (own.size() >= MOST_A_USER) {
      entries.invalidate(
          Collections.min(own, Comparator.comparingLong(each -> each.getValue().lastUse.get()))
              .getKey());
    }
    byte[] secret = new byte[32];
    random.nextBytes(secret);
    String token = HexFormat.of().formatHex(secret);
    entries.put(token, new Entry(account, new AtomicLong(uses.incrementAndGet())));
    return token;
  }

  /** Returns the user in today's role. A new password, like a removal, ends all its tokens. */
  Optional<Account> find(String token) {
    Entry entry = entries.getIfPresent(token);
    if (entry == null) {
      return Optional.empty();
    }
    Account account = accounts.get().get(entry.account.name());
    if (account == null || !Objects.equals(account.password(), entry.account.password())) {
      entries.invalidate(token);
      return Optional.empty();
    }
    entry.lastUse.set(uses.incrementAndGet());
    return Optional.of(account);
  }

  void signIn(Exchange exchange) throws IOException {
    JsonField form = new JsonField("", Json.parse(exchange.body())).allowing("user", "password");
    Account account = exchange.logIn(form.get("user").text(), form.get("password").text());
    exchange.json().beginObject().key("token").value(issue(account)).endObject();
  }

  void signOut(Exchange exchange) {
    entries.invalidate(exchange.authorization("Bearer"));
    exchange.json().beginObject().endObject();
  }

  /** Tells who is signed in, and whether root still has the password that everyone knows. */
  void describe(Exchange exchange) {
    Account root = accounts.get().get(Account.ROOT);
    JsonWriter out = exchange.json().beginObject();
    out.key("isUnlocked").value(root != null && root.password() == null);
    find(exchange.authorization("Bearer"))
        .ifPresent(
            user -> out.key("user").value(user.name()).key("isReadOnly").value(user.isReadOnly()));
    out.endObject();
  }

  @Override
  public Account identify(Exchange exchange) {
    return find(exchange.authorization("Bearer"))
        .orElseThrow(() -> new Refusal(401, "Sign in to use the console"));
  }

  @Override
  public boolean challenges() {
    return false;
  }

  @Override
  public boolean takesOnlyTokens() {
    return true;
  }

  /** Returns the same logins, with no right to write. */
  Protocol readOnly() {
    return new Protocol() {
      @Override
      public Account identify(Exchange exchange) {
        Account account = ConsoleTokens.this.identify(exchange);
        return new Account(account.name(), true, account.password());
      }

      @Override
      public boolean challenges() {
        return false;
      }

      @Override
      public boolean takesOnlyTokens() {
        return true;
      }
    };
  }
}
