import org.jspecify.annotations.NullMarked;

/** The Thrift server for IoTDB clients. Start at {@link io.infill.rpc.RpcServer}. */
@NullMarked
module io.infill.rpc {
  requires transitive io.infill.engine;
  requires io.infill.service;
  requires org.apache.thrift;
  requires org.lz4.java;
  requires org.slf4j;

  exports io.infill.rpc;
  exports io.infill.rpc.client to
      io.infill.cli;
  exports io.infill.rpc.serve to
      io.infill.cli;
}
