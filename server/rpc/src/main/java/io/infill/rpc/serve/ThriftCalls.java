package io.infill.rpc.serve;

import static io.infill.rpc.serve.ThriftCall.Arguments.OF_RESULT;
import static io.infill.rpc.serve.ThriftCall.Arguments.PLAIN;
import static io.infill.rpc.serve.ThriftCall.Arguments.STRUCT;

import io.infill.engine.InfillException;
import io.infill.fill.request.Fronts;
import io.infill.fill.text.TimeText;
import io.infill.rpc.idl.AggregationRequest;
import io.infill.rpc.idl.CreateAlignedRequest;
import io.infill.rpc.idl.CreateManyRequest;
import io.infill.rpc.idl.CreateSeriesRequest;
import io.infill.rpc.idl.DeleteDataRequest;
import io.infill.rpc.idl.DeviceLastRequest;
import io.infill.rpc.idl.DeviceTextRecordsRequest;
import io.infill.rpc.idl.ExecutePreparedRequest;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.idl.FetchRequest;
import io.infill.rpc.idl.LastQueryRequest;
import io.infill.rpc.idl.LeaderRefusal;
import io.infill.rpc.idl.OpenRequest;
import io.infill.rpc.idl.OperationRequest;
import io.infill.rpc.idl.PrefixLastRequest;
import io.infill.rpc.idl.PrepareReply;
import io.infill.rpc.idl.PrepareRequest;
import io.infill.rpc.idl.RawQueryRequest;
import io.infill.rpc.idl.RecordRequest;
import io.infill.rpc.idl.SessionRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.idl.SubscribeRefusal;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TabletsRequest;
import io.infill.rpc.idl.TemplateRefusal;
import io.infill.rpc.idl.TextRecordRequest;
import io.infill.rpc.idl.TextRecordsRequest;
import io.infill.rpc.idl.TextReply;
import io.infill.rpc.idl.TextRequest;
import io.infill.rpc.idl.TextsRequest;
import io.infill.rpc.serve.ClientCursor.Format;
import io.infill.rpc.serve.ThriftCall.Arguments;
import io.infill.rpc.wire.Envelope;
import io.infill.service.write.Losses;
import io.infill.service.write.OverwriteCounter;
import io.infill.service.write.WriteFailures;
import io.infill.sql.session.Session;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.thrift.TBase;
import org.apache.thrift.TException;
import org.apache.thrift.TFieldIdEnum;
import org.apache.thrift.TSerializable;
import org.apache.thrift.protocol.TMessage;
import org.jspecify.annotations.Nullable;

/** The methods of the protocol, by name. */
final class ThriftCalls {
  private final Map<String, ThriftCall> byName = new HashMap<>();

  ThriftCalls() {
    addSessionCalls();
    addQueries(Format.DATA_SET, "");
    addQueries(Format.BLOCKS, "V2");
    addOtherQueries();
    addPrepared();
    addSchemaCalls();
    addInserts();
    addRefusals();
  }

  /** Answers the message in an envelope, or refuses it for a reason that is already known. */
  void answer(Peer peer, Envelope in, @Nullable InfillException refused) throws TException {
    TMessage header = in.readMessageBegin();
    ThriftCall call = byName.get(header.name);
    peer.calls(header.name);
    (call == null ? unsupported(header.name, AnyRefusal::new) : call)
        .answer(peer, header, in.sharing(peer.names), refused);
  }

  private void addSessionCalls() {
    ThriftCall.Handler logIn =
        (peer, in) -> {
          OpenRequest request = new OpenRequest();
          in.unwrap(Envelope.ARGUMENT, request);
          return peer.logIn(request);
        };
    byName.put("openSession", new ThriftCall(logIn, Peer::refusal));
    byName.put("testConnectionEmptyRPC", new ThriftCall((peer, in) -> Outcome.success(), s -> s));
    byName.put("getProperties", ThriftCall.afterLogin(Metadata::properties));
    byName.put("fetchAllConnectionsInfo", ThriftCall.afterLogin(Metadata::connections));
    byName.put(
        "requestStatementId",
        ThriftCall.inSession(
            SessionRequest::new, PLAIN, (s, r) -> s.newStatementId(), ThriftCall::asException));
    byName.put(
        "fetchMetadata",
        ThriftCall.inSession(TextRequest::new, STRUCT, Metadata::tree, ThriftCalls::text));
    text("getTimeZone", session -> session.sql.zone().getId());
    text("getSystemStatus", s -> s.host.database().settings().readOnly() ? "READ_ONLY" : "NORMAL");
    action("setTimeZone", TextRequest::new, STRUCT, (s, r) -> s.sql.setZone(TimeText.zone(r.text)));
    action("closeSession", SessionRequest::new, STRUCT, (s, r) -> s.peer.logOut());
  }

  private void addQueries(Format f, String v) {
    query("executeStatement" + v, ExecuteRequest::new, (s, r) -> StatementCalls.execute(s, r, f));
    query(
        "executeQueryStatement" + v, ExecuteRequest::new, (s, r) -> StatementCalls.query(s, r, f));
    query(
        "executeUpdateStatement" + v,
        ExecuteRequest::new,
        (s, r) -> StatementCalls.update(s, r, f));
    query("executeRawDataQuery" + v, RawQueryRequest::new, (s, r) -> TypedQueries.raw(s, r, f));
    query("executeLastDataQuery" + v, LastQueryRequest::new, (s, r) -> TypedQueries.last(s, r, f));
    query(
        "executeAggregationQuery" + v,
        AggregationRequest::new,
        (s, r) -> TypedQueries.aggregate(s, r, f));
    byName.put(
        "fetchResults" + v,
        ThriftCall.inSession(
            FetchRequest::new,
            OF_RESULT,
            (s, r) -> s.cursors.fetch(r, f),
            status -> new FetchReply(status, false, true)));
  }

  private void addOtherQueries() {
    query(
        "executeFastLastDataQueryForOneDeviceV2",
        DeviceLastRequest::new,
        TypedQueries::lastOfDevice);
    query(
        "executeFastLastDataQueryForOnePrefixPath",
        PrefixLastRequest::new,
        TypedQueries::lastUnderPrefix);
    byName.put(
        "executeBatchStatement",
        ThriftCall.inSession(TextsRequest::new, STRUCT, StatementCalls::batch, status -> status));
    action("closeOperation", OperationRequest::new, OF_RESULT, StatementCalls::close);
    action(
        "cancelOperation", OperationRequest::new, OF_RESULT, (s, r) -> s.cursors.cancel(r.queryId));
  }

  private void addPrepared() {
    byName.put(
        "prepareStatement",
        ThriftCall.inSession(
            PrepareRequest::new, STRUCT, (s, r) -> s.prepared.add(s, r), PrepareReply::new));
    query(
        "executePreparedStatement",
        ExecutePreparedRequest::new,
        (s, r) -> s.prepared.execute(s, r));
    action(
        "deallocatePreparedStatement",
        TextRequest::new,
        STRUCT,
        (s, r) -> s.prepared.remove(r.text));
  }

  private void addSchemaCalls() {
    write("setStorageGroup", TextRequest::new, PLAIN, SchemaCalls::createStorageGroup);
    writeParts("createTimeseries", CreateSeriesRequest::new, SchemaCalls::createSeries);
    writeParts("createMultiTimeseries", CreateManyRequest::new, SchemaCalls::createMany);
    writeParts("createAlignedTimeseries", CreateAlignedRequest::new, SchemaCalls::createAligned);
    write("deleteTimeseries", TextsRequest::new, PLAIN, (s, r) -> s.typed.deleteSeries(r.texts));
    write(
        "deleteStorageGroups",
        TextsRequest::new,
        PLAIN,
        (s, r) -> s.typed.deleteDatabases(r.texts));
    write(
        "deleteData",
        DeleteDataRequest::new,
        STRUCT,
        (s, r) -> s.typed.deleteData(r.paths, r.startTime, r.endTime));
  }

  private void addInserts() {
    insert("Record", RecordRequest::new, Writes::record);
    for (String what : List.of("Records", "RecordsOfOneDevice")) {
      byName.put("insert" + what, ThriftCall.withRecords(inParts(Writes::records)));
      byName.put(
          "testInsert" + what, ThriftCall.withRecords((session, records) -> Outcome.success()));
    }
    insert("StringRecord", TextRecordRequest::new, Writes::textRecord);
    insert("StringRecords", TextRecordsRequest::new, Writes::textRecords);
    insert("StringRecordsOfOneDevice", DeviceTextRecordsRequest::new, Writes::deviceTextRecords);
    insert("Tablet", TabletRequest::new, Writes::tablet);
    insert("Tablets", TabletsRequest::new, Writes::tablets);
  }

  /** Adds the methods that we lack and whose results require more than a status. */
  private void addRefusals() {
    refuse("querySchemaTemplate", status -> new TemplateRefusal(status, 0));
    refuse("pipeSubscribe", status -> new SubscribeRefusal(status, (byte) 1, (short) 0));
    refuse("fetchDeviceLeader", status -> new LeaderRefusal(status, "", ""));
  }

  private <Q extends TBase<Q, F>, F extends TFieldIdEnum> void query(
      String name, Supplier<Q> blank, BiFunction<ClientSession, Q, Object> work) {
    byName.put(name, ThriftCall.inSession(blank, STRUCT, work, ExecuteReply::new));
  }

  private <Q extends TBase<Q, F>, F extends TFieldIdEnum> void action(
      String name, Supplier<Q> blank, Arguments arguments, BiConsumer<ClientSession, Q> work) {
    BiFunction<ClientSession, Q, Object> withStatus =
        (session, request) -> {
          work.accept(session, request);
          return Outcome.success();
        };
    byName.put(name, ThriftCall.inSession(blank, arguments, withStatus, status -> status));
  }

  private <Q extends TBase<Q, F>, F extends TFieldIdEnum> void write(
      String name, Supplier<Q> blank, Arguments arguments, BiConsumer<ClientSession, Q> work) {
    BiConsumer<ClientSession, Q> check = (session, request) -> session.account.requireWriter();
    action(name, blank, arguments, check.andThen(work));
  }

  private <Q extends TBase<Q, F>, F extends TFieldIdEnum> void writeParts(
      String name, Supplier<Q> blank, BiFunction<ClientSession, Q, WriteFailures> work) {
    byName.put(name, ThriftCall.inSession(blank, STRUCT, inParts(work), status -> status));
  }

  private static <Q> BiFunction<ClientSession, Q, Object> inParts(
      BiFunction<ClientSession, Q, WriteFailures> work) {
    return (session, request) -> {
      Losses losses = session.host.service().losses();
      Session state = Fronts.inner(session.sql);
      state.clearWarnings();
      try {
        session.account.requireWriter();
        WriteFailures failures = work.apply(session, request);
        losses.record(session.account.name(), failures);
        OverwriteCounter.warnings(failures.overwritten()).forEach(state::warn);
        return failures.count() == 0
            ? Outcome.success(session.sql.warnings())
            : Outcome.of(session.peer.generation(), failures);
      } catch (InfillException e) {
        losses.refusedWhole(session.account.name(), e);
        throw e;
      }
    };
  }

  /** Adds an insert, and its twin that stores nothing, with which clients time the network. */
  private <Q extends TBase<Q, F>, F extends TFieldIdEnum> void insert(
      String what, Supplier<Q> blank, BiFunction<ClientSession, Q, WriteFailures> work) {
    writeParts("insert" + what, blank, work);
    action("testInsert" + what, blank, STRUCT, (session, request) -> {});
  }

  private void text(String name, Function<ClientSession, String> work) {
    BiFunction<ClientSession, SessionRequest, Object> reply =
        (session, request) -> text(Outcome.success()).setText(work.apply(session));
    byName.put(name, ThriftCall.inSession(SessionRequest::new, PLAIN, reply, ThriftCalls::text));
  }

  /** Some clients require the text even of a refusal. */
  private static TextReply text(Status status) {
    return new TextReply(status).setText("");
  }

  private void refuse(String name, Function<Status, TSerializable> refusal) {
    byName.put(name, unsupported(name, refusal));
  }

  private static ThriftCall unsupported(String name, Function<Status, TSerializable> refusal) {
    return new ThriftCall(
        (peer, in) -> {
          throw new InfillException(
              InfillException.Kind.UNSUPPORTED, "Infill does not support " + name);
        },
        refusal);
  }
}
