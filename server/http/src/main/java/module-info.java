import org.jspecify.annotations.NullMarked;

/** Health, metrics and queries over HTTP. Start at {@link io.infill.http.HttpServer}. */
@NullMarked
module io.infill.http {
  requires transitive io.infill.rpc;
  requires com.fasterxml.jackson.databind;
  requires io.infill.files;
  requires io.infill.service;
  requires micrometer.core;
  requires micrometer.registry.prometheus;
  requires org.eclipse.jetty.server;
  requires org.slf4j;

  exports io.infill.http;
  exports io.infill.http.port to
      io.infill.cli;
}
