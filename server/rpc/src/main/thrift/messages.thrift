// The part of the IoTDB client protocol that Infill speaks, for clients from 0.13 to 2.0.
// Only method names, field ids and field types travel, so the names here are ours. Fields that we
// ignore are left out. Ids from 100 on are Infill's own, and IoTDB clients skip them.
//
// Method names are bound to these structs in Calls.java and not in a Thrift service: one name has
// two reply layouts, and a call that we lack must get a status and not an exception.
namespace java io.infill.rpc.idl

typedef map<string, string> Texts

struct Status {
  1: required i32 code
  2: optional string message
  3: optional list<Status> subStatus
  100: optional string kind
  101: optional i32 line
  102: optional i32 column
}

// Sessions

struct OpenRequest {
  1: required i32 protocol
  2: required string zoneId
  3: optional string username
  4: optional string password
  5: optional Texts configuration
}

struct OpenReply {
  1: required Status status
  2: required i32 protocol
  3: optional i64 sessionId
  4: optional Texts configuration
}

// Any request of which only the session matters.
struct SessionRequest {
  1: required i64 sessionId
}

// A time zone, a storage group or a kind of metadata.
struct TextRequest {
  1: required i64 sessionId
  2: required string text
}

// Statements or paths.
struct TextsRequest {
  1: required i64 sessionId
  2: required list<string> texts
}

struct TextReply {
  1: required Status status
  2: optional string text
}

struct ServerProperties {
  1: required string version
  2: required list<string> timeAggregations
  3: required string precision
  4: optional i32 maxClients
  5: optional i32 maxFrame
  6: optional bool readOnly
  7: optional string build
}

struct OldServerProperties {
  1: required string version
  2: required list<string> timeAggregations
  3: required string precision
  4: optional i32 maxClients
  5: optional string watermarkKey
  6: optional string watermarkBits
  7: optional i32 watermarkRate
  8: optional i32 watermarkMaxBit
  9: optional i32 maxFrame
  10: optional bool readOnly
}

struct ConnectionInfo {
  1: required string user
  2: required i64 loginTime
  3: required string id
  4: required i32 type
}

struct ConnectionsReply {
  1: required list<ConnectionInfo> connections
}

// The refusals whose layouts require more than a status.

struct TemplateRefusal {
  1: required Status status
  2: required i32 queryType
}

struct SubscribeRefusal {
  1: required Status status
  2: required i8 version
  3: required i16 type
}

struct LeaderRefusal {
  1: required Status status
  2: required string host
  3: required string port
}

// Statements and results

struct ExecuteRequest {
  1: required i64 sessionId
  2: required string statement
  3: required i64 statementId
  4: optional i32 fetchSize
  5: optional i64 timeout
  6: optional bool redirect
  7: optional bool jdbc
}

struct PrepareRequest {
  1: required i64 sessionId
  2: required string statement
  3: required string name
}

struct PrepareReply {
  1: required Status status
  2: optional i32 parameters
}

struct ExecutePreparedRequest {
  1: required i64 sessionId
  2: required string name
  3: required binary parameters
  4: optional i32 fetchSize
  5: optional i64 timeout
  6: required i64 statementId
}

struct DataSet {
  1: required binary time
  2: required list<binary> values
  3: required list<binary> bitmaps
}

struct ExecuteReply {
  1: required Status status
  2: optional i64 queryId
  3: optional list<string> columns
  4: optional string operationType
  5: optional bool ignoreTime
  6: optional list<string> types
  7: optional DataSet dataSet
  9: optional map<string, i32> indexByName
  10: optional list<string> catalogs
  13: optional list<binary> blocks
  14: optional bool moreData
  15: optional string database
  16: optional bool tableModel
  17: optional list<i32> indexByPosition
  // The session's zone, which a statement may have changed.
  100: optional string zone
}

struct FetchRequest {
  1: required i64 sessionId
  2: required string statement
  3: required i32 fetchSize
  4: required i64 queryId
}

struct FetchReply {
  1: required Status status
  2: required bool hasRows
  3: required bool aligned
  4: optional DataSet dataSet
  6: optional list<binary> blocks
  7: optional bool moreData
}

// Closes or cancels.
struct OperationRequest {
  1: required i64 sessionId
  2: optional i64 queryId
  3: optional i64 statementId
  4: optional string prepared
}

struct RawQueryRequest {
  1: required i64 sessionId
  2: required list<string> paths
  3: optional i32 fetchSize
  4: required i64 startTime
  5: required i64 endTime
  6: required i64 statementId
  9: optional i64 timeout
}

struct LastQueryRequest {
  1: required i64 sessionId
  2: required list<string> paths
  3: optional i32 fetchSize
  4: required i64 time
  5: required i64 statementId
  8: optional i64 timeout
}

struct DeviceLastRequest {
  1: required i64 sessionId
  3: required string device
  4: required list<string> measurements
  5: optional i32 fetchSize
  6: required i64 statementId
  9: optional i64 timeout
}

struct PrefixLastRequest {
  1: required i64 sessionId
  2: required list<string> levels
  3: optional i32 fetchSize
  4: required i64 statementId
  7: optional i64 timeout
}

struct AggregationRequest {
  1: required i64 sessionId
  2: required i64 statementId
  3: required list<string> paths
  4: required list<i32> functions
  5: optional i64 startTime
  6: optional i64 endTime
  7: optional i64 interval
  8: optional i64 step
  9: optional i32 fetchSize
  10: optional i64 timeout
}

// Writes

struct RecordRequest {
  1: required i64 sessionId
  2: required string device
  3: required list<string> measurements
  4: required binary values
  5: required i64 time
  6: optional bool aligned
}

// The server reads these two with tablet.Records.
struct RecordsRequest {
  1: required i64 sessionId
  2: required list<string> devices
  3: required list<list<string>> measurements
  4: required list<binary> values
  5: required list<i64> times
  6: optional bool aligned
}

struct DeviceRecordsRequest {
  1: required i64 sessionId
  2: required string device
  3: required list<list<string>> measurements
  4: required list<binary> values
  5: required list<i64> times
  6: optional bool aligned
}

struct TextRecordRequest {
  1: required i64 sessionId
  2: required string device
  3: required list<string> measurements
  4: required list<string> values
  5: required i64 time
  6: optional bool aligned
}

struct TextRecordsRequest {
  1: required i64 sessionId
  2: required list<string> devices
  3: required list<list<string>> measurements
  4: required list<list<string>> values
  5: required list<i64> times
  6: optional bool aligned
}

struct DeviceTextRecordsRequest {
  1: required i64 sessionId
  2: required string device
  3: required list<list<string>> measurements
  4: required list<list<string>> values
  5: required list<i64> times
  6: optional bool aligned
}

struct TabletRequest {
  1: required i64 sessionId
  2: required string device
  3: required list<string> measurements
  4: required binary values
  5: required binary times
  6: required list<i32> types
  7: required i32 rows
  8: optional bool aligned
  9: optional bool toTable
  10: optional list<i8> categories
  11: optional bool encoded
  12: optional list<i8> encodings
  13: optional i8 compressor
}

struct TabletsRequest {
  1: required i64 sessionId
  2: required list<string> devices
  3: required list<list<string>> measurements
  4: required list<binary> values
  5: required list<binary> times
  6: required list<list<i32>> types
  7: required list<i32> rows
  8: optional bool aligned
}

struct DeleteDataRequest {
  1: required i64 sessionId
  2: required list<string> paths
  3: required i64 startTime
  4: required i64 endTime
}

// Schema

struct CreateSeriesRequest {
  1: required i64 sessionId
  2: required string path
  3: required i32 type
  4: required i32 encoding
  5: required i32 compressor
  6: optional Texts props
  7: optional Texts tags
  8: optional Texts attributes
  9: optional string seriesAlias
}

struct CreateManyRequest {
  1: required i64 sessionId
  2: required list<string> paths
  3: required list<i32> types
  4: required list<i32> encodings
  5: required list<i32> compressors
  6: optional list<Texts> props
  7: optional list<Texts> tags
  8: optional list<Texts> attributes
  9: optional list<string> aliases
}

struct CreateAlignedRequest {
  1: required i64 sessionId
  2: required string device
  3: required list<string> measurements
  4: required list<i32> types
  5: required list<i32> encodings
  6: required list<i32> compressors
  7: optional list<string> aliases
  8: optional list<Texts> tags
  9: optional list<Texts> attributes
}
