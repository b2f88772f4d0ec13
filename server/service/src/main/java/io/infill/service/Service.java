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
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One database as all the ports of a server offer it. Safe for many threads. */
public final class Service {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  /** The ports that statements come through, each with a log of its own. */
  public enum Origin {
    THRIFT,
    HTTP
  }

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
  private final ServiceSettings settings;
  private final SqlExecutor executor;
  private final Logins logins;
  private final Optional<SSLContext> tls;
  private final Admission admission = new Admission(Runtime.getRuntime().maxMemory());
  private final Losses losses = new Losses();
  private final Ingest own;
  private final Ingest likeIotdb;
  private final Map<Origin, QueryLog> logs = new EnumMap<>(Origin.class);
  private volatile @Nullable Port thrift;

  /** Takes the file of users. Refuses settings that would leave the database open to anyone. */
  public Service(Database database, ServiceSettings settings, Path users) {
    this.database = database;
    this.settings = settings;
    executor = new SqlExecutor(database);
    logins = new Logins(users, settings.bind(), Caches.of(database));
    tls = settings.tlsKeystore().map(file -> Tls.load(file, settings.tlsKeystorePassword()));
    own = new Ingest(database, false);
    likeIotdb = new Ingest(database, true);
    for (Origin origin : Origin.values()) {
      logs.put(origin, new QueryLog(settings.slowQuery()));
    }
  }

  public Database database() {
    return database;
  }

  public ServiceSettings settings() {
    return settings;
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
    return settings.imitatesIotdb() || manner == Manner.IOTDB;
  }

  /** Returns the log of one port's statements. */
  public QueryLog queryLog(Origin origin) {
    return Objects.requireNonNull(logs.get(origin));
  }

  /** Names the port of IoTDB's clients, for SHOW CLUSTER and the metrics. */
  public void setThrift(Port port) {
    thrift = port;
  }

  public Optional<Port> thrift() {
    return Optional.ofNullable(thrift);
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
      return thrift().map(Port::address);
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
