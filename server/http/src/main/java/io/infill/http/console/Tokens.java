package io.infill.http.console;

import io.infill.http.serve.Exchange;
import io.infill.http.serve.Field;
import io.infill.http.serve.Json;
import io.infill.http.serve.Protocol;
import io.infill.http.serve.Refusal;
import io.infill.query.text.JsonWriter;
import io.infill.service.users.Account;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Who is signed in. The page keeps a token and sends it as a header. A cookie would also go to
 * every other port of the host, and along with requests that the page did not make.
 */
final class Tokens implements Protocol {
  static final Duration IDLE = Duration.ofHours(12);
  static final int MOST_A_USER = 100;

  private record Entry(Account account, long usedAt) {}

  private final Supplier<Map<String, Account>> accounts;
  private final LongSupplier nanos;
  private final SecureRandom random = new SecureRandom();

  /** Guarded by this; the least recently used comes first. */
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  Tokens(Supplier<Map<String, Account>> accounts, LongSupplier nanos) {
    this.accounts = accounts;
    this.nanos = nanos;
  }

  synchronized String issue(Account account) {
    entries.values().removeIf(this::hasExpired);
    List<String> own =
        entries.entrySet().stream()
            .filter(each -> each.getValue().account.name().equals(account.name()))
            .map(Map.Entry::getKey)
            .toList();
    if (own.size() >= MOST_A_USER) {
      entries.remove(own.get(0));
    }
    byte[] secret = new byte[32];
    random.nextBytes(secret);
    String token = HexFormat.of().formatHex(secret);
    entries.put(token, new Entry(account, nanos.getAsLong()));
    return token;
  }

  /** Returns the user in today's role. A new password, like a removal, ends all its tokens. */
  synchronized Optional<Account> find(String token) {
    Map<String, Account> now = accounts.get();
    Entry entry = entries.remove(token);
    if (entry == null || hasExpired(entry)) {
      return Optional.empty();
    }
    Account account = now.get(entry.account.name());
    if (account == null || !Objects.equals(account.password(), entry.account.password())) {
      return Optional.empty();
    }
    entries.put(token, new Entry(account, nanos.getAsLong()));
    return Optional.of(account);
  }

  private boolean hasExpired(Entry entry) {
    return nanos.getAsLong() - entry.usedAt > IDLE.toNanos();
  }

  void signIn(Exchange exchange) throws IOException {
    Field form = new Field("", Json.parse(exchange.body())).allowing("user", "password");
    Account account = exchange.logIn(form.get("user").text(), form.get("password").text());
    exchange.json().beginObject().key("token").value(issue(account)).endObject();
  }

  void signOut(Exchange exchange) {
    synchronized (this) {
      entries.remove(exchange.authorization("Bearer"));
    }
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
        Account account = Tokens.this.identify(exchange);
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
