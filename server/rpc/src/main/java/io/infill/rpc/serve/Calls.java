package io.infill.rpc.serve;

import static io.infill.rpc.serve.Call.Arguments.PLAIN;
import static io.infill.rpc.serve.Call.Arguments.STRUCT;

import io.infill.engine.InfillException;
import io.infill.rpc.idl.AggregationRequest;
import io.infill.rpc.idl.CreateAlignedRequest;
import io.infill.rpc.idl.CreateManyRequest;
import io.infill.rpc.idl.CreateSeriesRequest;
import io.infill.rpc.idl.DeleteDataRequest;
import io.infill.rpc.idl.DeviceLastRequest;
import io.infill.rpc.idl.DeviceRecordsRequest;
import io.infill.rpc.idl.DeviceTextRecordsRequest;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.idl.FetchRequest;
import io.infill.rpc.idl.LastQueryRequest;
import io.infill.rpc.idl.OpenRequest;
import io.infill.rpc.idl.OperationRequest;
import io.infill.rpc.idl.PrefixLastRequest;
import io.infill.rpc.idl.RawQueryRequest;
import io.infill.rpc.idl.RecordRequest;
import io.infill.rpc.idl.RecordsRequest;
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
import io.infill.rpc.serve.Call.Arguments;
import io.infill.rpc.serve.Cursor.Format;
import io.infill.rpc.wire.Envelope;
import io.infill.sql.shared.TimeText;
import java.util.HashMap;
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
final class Calls {
  private final Map<String, Call> byName = new HashMap<>();

  Calls() {
    addSessionCalls();
    addQueries(Format.DATA_SET, "");
    addQueries(Format.BLOCKS, "V2");
    addOtherQueries();
    addSchemaCalls();
    addInserts();
    addRefusals();
  }

  /** Answers the message in an envelope, or refuses it for a reason that is already known. */
  void answer(Peer peer, Envelope in, @Nullable InfillException refused) throws TException {
    TMessage header = in.readMessageBegin();
    Call call = byName.get(header.name);
    // Most results are a bare status, so that is the best guess for a method that we never met.
    (call == null ? unsupported(header.name, status -> status) : call)
        .answer(peer, header, in, refused);
  }

  private void addSessionCalls() {
    Call.Handler logIn =
        (peer, in) -> {
          OpenRequest request = new OpenRequest();
          in.unwrap(Envelope.ARGUMENT, request);
          return peer.logIn(request);
        };
    byName.put("openSession", new Call(logIn, Peer::refusal));
    byName.put("testConnectionEmptyRPC", new Call((peer, in) -> Outcome.success(), s -> s));
    byName.put("getProperties", Call.afterLogin(Metadata::properties));
    byName.put("fetchAllConnectionsInfo", Call.afterLogin(Metadata::connections));
    byName.put(
        "requestStatementId",
        Call.inSession(
            SessionRequest::new, PLAIN, (s, r) -> s.newStatementId(), Call::asException));
    byName.put(
        "fetchMetadata", Call.inSession(TextRequest::new, STRUCT, Metadata::tree, Calls::text));
    text("getTimeZone", session -> session.sql.zone().getId());
    text("getSystemStatus", s -> s.host.database().settings().readOnly() ? "READ_ONLY" : "NORMAL");
    action("setTimeZone", TextRequest::new, STRUCT, (s, r) -> s.sql.setZone(TimeText.zone(r.text)));
    action("closeSession", SessionRequest::new, STRUCT, (s, r) -> s.peer.logOut());
  }

  private void addQueries(Format f, String v) {
    query("executeStatement" + v, ExecuteRequest::new, (s, r) -> Statements.execute(s, r, f));
    query("executeQueryStatement" + v, ExecuteRequest::new, (s, r) -> Statements.query(s, r, f));
    query("executeUpdateStatement" + v, ExecuteRequest::new, (s, r) -> Statements.update(s, r, f));
    query("executeRawDataQuery" + v, RawQueryRequest::new, (s, r) -> TypedQueries.raw(s, r, f));
    query("executeLastDataQuery" + v, LastQueryRequest::new, (s, r) -> TypedQueries.last(s, r, f));
    query(
        "executeAggregationQuery" + v,
        AggregationRequest::new,
        (s, r) -> TypedQueries.aggregate(s, r, f));
    byName.put(
        "fetchResults" + v,
        Call.inSession(
            FetchRequest::new,
            STRUCT,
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
        Call.inSession(TextsRequest::new, STRUCT, Statements::batch, status -> status));
    action("closeOperation", OperationRequest::new, STRUCT, Statements::close);
    action("cancelOperation", OperationRequest::new, STRUCT, (s, r) -> s.cursors.cancel(r.queryId));
  }

  private void addSchemaCalls() {
    write("setStorageGroup", TextRequest::new, PLAIN, Schema::createStorageGroup);
    write("createTimeseries", CreateSeriesRequest::new, STRUCT, Schema::createSeries);
    write("createMultiTimeseries", CreateManyRequest::new, STRUCT, Schema::createMany);
    write("createAlignedTimeseries", CreateAlignedRequest::new, STRUCT, Schema::createAligned);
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
    insert("Records", RecordsRequest::new, Writes::records);
    insert("RecordsOfOneDevice", DeviceRecordsRequest::new, Writes::deviceRecords);
    insert("StringRecord", TextRecordRequest::new, Writes::textRecord);
    insert("StringRecords", TextRecordsRequest::new, Writes::textRecords);
    insert("StringRecordsOfOneDevice", DeviceTextRecordsRequest::new, Writes::deviceTextRecords);
    insert("Tablet", TabletRequest::new, Writes::tablet);
    insert("Tablets", TabletsRequest::new, Writes::tablets);
  }

  /** Adds the methods that we lack and whose results are more than a status. */
  private void addRefusals() {
    refuse("querySchemaTemplate", status -> new TemplateRefusal(status, 0));
    refuse("pipeSubscribe", status -> new SubscribeRefusal(status, (byte) 1, (short) 0));
    refuse("pipeTransfer", TextReply::new);
    refuse("getBackupConfiguration", TextReply::new);
    refuse("showConfiguration", TextReply::new);
    refuse("showConfigurationTemplate", TextReply::new);
    refuse("executeGroupByQueryIntervalQuery", ExecuteReply::new);
  }

  private <Q extends TBase<Q, F>, F extends TFieldIdEnum> void query(
      String name, Supplier<Q> blank, BiFunction<ClientSession, Q, Object> work) {
    byName.put(name, Call.inSession(blank, STRUCT, work, ExecuteReply::new));
  }

  private <Q extends TBase<Q, F>, F extends TFieldIdEnum> void action(
      String name, Supplier<Q> blank, Arguments arguments, BiConsumer<ClientSession, Q> work) {
    BiFunction<ClientSession, Q, Object> withStatus =
        (session, request) -> {
          work.accept(session, request);
          return Outcome.success();
        };
    byName.put(name, Call.inSession(blank, arguments, withStatus, status -> status));
  }

  private <Q extends TBase<Q, F>, F extends TFieldIdEnum> void write(
      String name, Supplier<Q> blank, Arguments arguments, BiConsumer<ClientSession, Q> work) {
    BiConsumer<ClientSession, Q> check = (session, request) -> session.account.requireWriter();
    action(name, blank, arguments, check.andThen(work));
  }

  /** Adds an insert, and its twin that stores nothing, with which clients time the network. */
  private <Q extends TBase<Q, F>, F extends TFieldIdEnum> void insert(
      String what, Supplier<Q> blank, BiConsumer<ClientSession, Q> work) {
    write("insert" + what, blank, STRUCT, work);
    action("testInsert" + what, blank, STRUCT, (session, request) -> {});
  }

  private void text(String name, Function<ClientSession, String> work) {
    BiFunction<ClientSession, SessionRequest, Object> reply =
        (session, request) -> text(Outcome.success()).setText(work.apply(session));
    byName.put(name, Call.inSession(SessionRequest::new, PLAIN, reply, Calls::text));
  }

  /** Some clients require the text even of a refusal. */
  private static TextReply text(Status status) {
    return new TextReply(status).setText("");
  }

  private void refuse(String name, Function<Status, TSerializable> refusal) {
    byName.put(name, unsupported(name, refusal));
  }

  private static Call unsupported(String name, Function<Status, TSerializable> refusal) {
    return new Call(
        (peer, in) -> {
          throw new InfillException(
              InfillException.Kind.UNSUPPORTED, "Infill does not support " + name);
        },
        refusal);
  }
}
