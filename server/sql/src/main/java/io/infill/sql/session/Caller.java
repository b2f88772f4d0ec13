package io.infill.sql.session;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/** Whom a session works for. A server gives each session one; the defaults suit a local one. */
public interface Caller {
  /** Returns the name that was logged in with. */
  default String user() {
    return "root";
  }

  /** Returns the names that LIST USER shows. */
  default List<String> users() {
    return List.of(user());
  }

  /** Returns where the server listens for IoTDB's clients, if there is a server. */
  default Optional<InetSocketAddress> server() {
    return Optional.empty();
  }

  /** Returns whether SHOW adds IoTDB 2's columns about replicas, templates and views. */
  default boolean iotdbColumns() {
    return false;
  }

  /** Returns whether results have IoTDB's titles and types where those differ from ours. */
  default boolean iotdbTitles() {
    return false;
  }

  /** Sees each time that a statement is about to write, and may refuse it by throwing. */
  default void checkTime(long time) {}
}
