package io.infill.rpc.serve;

import io.infill.engine.InfillException;
import io.infill.fill.Aggregate;
import io.infill.fill.Rows;
import io.infill.fill.Step;
import io.infill.fill.Windows;
import io.infill.rpc.idl.AggregationRequest;
import io.infill.rpc.idl.DeviceLastRequest;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.LastQueryRequest;
import io.infill.rpc.idl.PrefixLastRequest;
import io.infill.rpc.idl.RawQueryRequest;
import io.infill.rpc.serve.ClientCursor.Format;
import io.infill.rpc.serve.ClientCursor.Terms;
import io.infill.sql.client.TypedCalls;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The queries that come as fields and not as SQL. */
final class TypedQueries {
  /** The aggregates, by their numbers in the protocol. */
  private static final List<Aggregate> AGGREGATES =
      List.of(
          Aggregate.COUNT,
          Aggregate.AVG,
          Aggregate.SUM,
          Aggregate.FIRST_VALUE,
          Aggregate.LAST_VALUE,
          Aggregate.MAX_TIME,
          Aggregate.MIN_TIME,
          Aggregate.MAX_VALUE,
          Aggregate.MIN_VALUE,
          Aggregate.EXTREME);

  private TypedQueries() {}

  static ExecuteReply raw(ClientSession session, RawQueryRequest r, Format format) {
    Terms terms = terms("raw data", r.paths, format, r.statementId, r.fetchSize, r.timeout);
    return run(session, terms, () -> session.typed.raw(r.paths, r.startTime, r.endTime));
  }

  static ExecuteReply last(ClientSession session, LastQueryRequest r, Format format) {
    Terms terms = terms("last", r.paths, format, r.statementId, r.fetchSize, r.timeout);
    return run(session, terms, () -> session.typed.last(r.paths, r.time));
  }

  static ExecuteReply lastOfDevice(ClientSession session, DeviceLastRequest r) {
    List<String> paths = r.measurements.stream().map(m -> SchemaCalls.path(r.device, m)).toList();
    Terms terms = terms("last", paths, Format.BLOCKS, r.statementId, r.fetchSize, r.timeout);
    return run(session, terms, () -> session.typed.last(paths, Long.MIN_VALUE));
  }

  static ExecuteReply lastUnderPrefix(ClientSession session, PrefixLastRequest r) {
    List<String> paths = List.of(String.join(".", r.levels) + ".**");
    Terms terms = terms("last", paths, Format.BLOCKS, r.statementId, r.fetchSize, r.timeout);
    return run(session, terms, () -> session.typed.last(paths, Long.MIN_VALUE));
  }

  static ExecuteReply aggregate(ClientSession session, AggregationRequest r, Format format) {
    Terms terms = terms("aggregation", r.paths, format, r.statementId, r.fetchSize, r.timeout);
    return run(session, terms, () -> aggregate(session.typed, r));
  }

  private static Rows aggregate(TypedCalls typed, AggregationRequest r) {
    List<Aggregate> aggregates = r.functions.stream().map(TypedQueries::aggregate).toList();
    if (r.isSetInterval()) {
      Windows windows = Windows.of(r.startTime, r.endTime, r.interval);
      return typed.aggregate(
          r.paths, aggregates, r.isSetStep() ? windows.step(Step.ofTicks(r.step)) : windows);
    }
    long from = r.isSetStartTime() ? r.startTime : Long.MIN_VALUE;
    if (!r.isSetEndTime()) {
      return typed.aggregate(r.paths, aggregates, from, Long.MAX_VALUE);
    }
    return from < r.endTime
        ? typed.aggregate(r.paths, aggregates, from, r.endTime - 1)
        : typed.aggregate(r.paths, aggregates, 1, 0);
  }

  private static Aggregate aggregate(int number) {
    if (number < 0 || number >= AGGREGATES.size()) {
      throw new InfillException(
          InfillException.Kind.UNSUPPORTED,
          "Aggregation type %d is not supported; these are: %s".formatted(number, AGGREGATES));
    }
    return AGGREGATES.get(number);
  }

  private static Terms terms(
      String kind, List<String> paths, Format format, long statement, int rows, long timeout) {
    String text = kind + " of " + (paths.size() == 1 ? paths.get(0) : paths.size() + " paths");
    return new Terms(text, format, statement, rows, timeout, false, true);
  }

  private static ExecuteReply run(ClientSession session, Terms terms, Supplier<Rows> query) {
    return session.cursors.start(session, terms, () -> Optional.of(query.get()));
  }
}
