import org.jspecify.annotations.NullMarked;

/** What the ports of a server share. It has no API of its own. */
@NullMarked
module io.infill.service {
  requires transitive io.infill.sql;
  requires org.slf4j;

  exports io.infill.service to
      io.infill.rpc,
      io.infill.http,
      io.infill.cli;
  exports io.infill.service.request to
      io.infill.rpc,
      io.infill.http;
  exports io.infill.service.users to
      io.infill.rpc,
      io.infill.http;
  exports io.infill.service.write to
      io.infill.rpc,
      io.infill.http;
}
