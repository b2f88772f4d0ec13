package io.infill.service;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.cache.Caches;
import io.infill.service.request.Admission;
import io.infill.service.request.QueryLog;
import io.infill.service.users.Account;
import io.infill.service.users.Logins;
import io.infill.service.write.Ingest;
import io.infill.service.write.Losses;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import io.infill.sql.session.Caller;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One database as all the ports of a server offer it. Safe for many threads. */
public final class Service {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  /**
   * The settings that are not those of one port.
   *
   * @param likeIotdb whether IoTDB's habits replace ours where they differ
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Options(
      InetAddress bind,
      Path users,
      Optional<Path> keystore,
      char[] keystorePassword,
      Optional<Duration> slowQuery,
      boolean likeIotdb) {}

  /** How much of IoTDB's manner a client gets. */
  public enum Manner {
    /** What the setting {@code compatibility} says. */
    AS_SET,
    /** That, and the columns of IoTDB 2 from SHOW. */
    WITH_IOTDB_COLUMNS,
    /** All of it, whatever the setting. */
    IOTDB
  }

  private final Database database;
  private final Options options;
  private final SqlExecutor executor;
  private final Logins logins;
  private final Optional<SSLContext> tls;
  private final Admission admission = new Admission(Runtime.getRuntime().maxMemory());
  private final Losses losses = new Losses();
  private final Ingest own;
  private final Ingest likeIotdb;
  private volatile @Nullable InetSocketAddress thriftAddress;

  /** Refuses options that would leave the database open to anyone. */
  public Service(Database database, Options options) {
    this.database = database;
    this.options = options;
    executor = new SqlExecutor(database);
    logins = new Logins(options.users, options.bind, Caches.of(database));
    tls = options.keystore.map(file -> Tls.load(file, options.keystorePassword));
    own = new Ingest(database, false);
    likeIotdb = new Ingest(database, true);
  }

  public Database database() {
    return database;
  }

  public Optional<SSLContext> tls() {
    return tls;
  }

  public Admission admission() {
    return admission;
  }

  public Losses losses() {
    return losses;
  }

  public Ingest ingest(Manner manner) {
    return imitates(manner) ? likeIotdb : own;
  }

  private boolean imitates(Manner manner) {
    return options.likeIotdb || manner == Manner.IOTDB;
  }

  /** Returns a log for the statements of one port. */
  public QueryLog newQueryLog() {
    return new QueryLog(options.slowQuery);
  }

  /** Tells where IoTDB's clients are served, for SHOW CLUSTER. */
  public void setThriftAddress(InetSocketAddress address) {
    thriftAddress = address;
  }

  /** Returns the account with this name and password; a refusal is logged with its origin. */
  public Account logIn(String user, String password, String origin) {
    try {
      return logins.logIn(user, password);
    } catch (InfillException e) {
      LOG.warn("Refused '{}' from {}: {}", QueryLog.oneLine(user), origin, e.getMessage());
      throw e;
    }
  }

  /** Returns the users as they are now. */
  public Map<String, Account> accounts() {
    return logins.accounts();
  }

  /** Returns a remote session with a user's rights. */
  public SqlSession session(Account account, Manner manner) {
    return executor
        .newSession()
        .setRemote(true)
        .setReadOnly(account.isReadOnly())
        .setCaller(new User(account, manner));
  }

  private final class User implements Caller {
    private final Account account;
    private final Manner manner;

    User(Account account, Manner manner) {
      this.account = account;
      this.manner = manner;
    }

    @Override
    public String user() {
      return account.name();
    }

    @Override
    public List<String> users() {
      return account.isReadOnly() ? List.of(user()) : List.copyOf(accounts().keySet());
    }

    @Override
    public Optional<InetSocketAddress> server() {
      return Optional.ofNullable(thriftAddress);
    }

    @Override
    public boolean iotdbColumns() {
      return manner != Manner.AS_SET;
    }

    @Override
    public boolean iotdbTitles() {
      return imitates(manner);
    }

    @Override
    public void checkTime(long time) {
      ingest(manner).checkTime(time);
    }
  }
}
