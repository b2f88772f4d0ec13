package io.infill.rpc.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.fill.text.ValueText;
import io.infill.rpc.idl.ExecutePreparedRequest;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.PrepareReply;
import io.infill.rpc.idl.PrepareRequest;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.PlainValues;
import io.infill.service.write.Malformed;
import io.infill.sql.client.MarkedStatement;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The prepared statements of one session. */
final class Prepared {
  private static final int MAX_STATEMENTS = 10_000;
  private static final int MAX_CHARACTERS = 4 << 20;

  /** The type of a parameter that is null. */
  private static final byte UNKNOWN = 7;

  private record Entry(MarkedStatement statement, int characters) {}

  private final Map<String, Entry> byName = new HashMap<>();
  private long characters;

  PrepareReply add(ClientSession session, PrepareRequest request) {
    remove(request.name);
    int size = request.name.length() + request.statement.length();
    if (byName.size() >= MAX_STATEMENTS || characters + size > MAX_CHARACTERS) {
      throw new InfillException(
          Kind.LIMIT,
          "A session may hold %d prepared statements of %d characters in all; close some"
              .formatted(MAX_STATEMENTS, MAX_CHARACTERS));
    }
    MarkedStatement statement = new MarkedStatement(session.sql, request.statement);
    byName.put(request.name, new Entry(statement, size));
    characters += size;
    return new PrepareReply(Outcome.success()).setParameters(statement.parameters());
  }

  void remove(String name) {
    Entry removed = byName.remove(name);
    characters -= removed == null ? 0 : removed.characters;
  }

  ExecuteReply execute(ClientSession session, ExecutePreparedRequest r) {
    Entry entry = byName.get(r.name);
    if (entry == null) {
      throw new InfillException(
          Kind.INVALID, "This session has no prepared statement " + ValueText.shown(r.name));
    }
    List<@Nullable Object> values = parameters(r.parameters.slice());
    ExecuteRequest plain = new ExecuteRequest(r.sessionId, entry.statement.text(), r.statementId);
    return StatementCalls.run(
        session,
        plain.setFetchSize(r.fetchSize).setTimeout(r.timeout).setJdbc(true),
        ClientCursor.Format.BLOCKS,
        () -> entry.statement.execute(values));
  }

  /** Reads a count, and then a type byte and a plain value for each. */
  private static List<@Nullable Object> parameters(ByteBuffer in) {
    List<@Nullable Object> values = new ArrayList<>();
    try {
      int count = in.hasRemaining() ? in.getInt() : 0;
      Malformed.unless(count <= MAX_CHARACTERS, "there are too many parameters");
      while (values.size() < count) {
        byte code = in.get();
        values.add(code == UNKNOWN ? null : value(in, Codes.type(code)));
      }
    } catch (BufferUnderflowException e) {
      throw Malformed.because("the parameters end early", e);
    }
    return values;
  }

  private static Object value(ByteBuffer in, DataType type) {
    return switch (type) {
      case BOOLEAN -> in.get() != 0;
      case INT32 -> in.getInt();
      case INT64, TIMESTAMP -> in.getLong();
      case FLOAT -> in.getFloat();
      case DOUBLE -> in.getDouble();
      case DATE -> ValueText.format(type, in.getInt());
      case BLOB -> PlainValues.readBytes(in);
      case TEXT, STRING -> new String(PlainValues.readBytes(in), UTF_8);
    };
  }
}
