package io.infill.rpc.serve;

import static java.util.stream.Collectors.joining;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.rpc.idl.Status;
import io.infill.rpc.wire.Codes;
import io.infill.service.IotdbCode;
import io.infill.service.write.WriteFailures;
import io.infill.sql.SyntaxError;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the status of a call, in the codes of its client's generation. */
final class Outcome {
  private static final Logger LOG = LoggerFactory.getLogger(Outcome.class);

  private Outcome() {}

  static Status success() {
    return new Status(Codes.SUCCESS);
  }

  /** Returns a success whose message has a line for each warning. */
  static Status success(List<String> warnings) {
    return warnings.isEmpty()
        ? success()
        : success()
            .setMessage(
                warnings.stream().map(it -> it.replaceAll("\\R", " ")).collect(joining("\n")));
  }

  static Status failure(Generation client, IotdbCode code, Kind kind, String message) {
    return new Status(client == Generation.V0 ? code.oldCode() : code.code())
        .setMessage(message)
        .setKind(kind.name());
  }

  /** Returns the status for whatever a call threw. */
  static Status of(Generation client, Throwable failure) {
    if (failure instanceof InfillException known) {
      Status status = failure(client, IotdbCode.of(known), known.kind(), "" + known.getMessage());
      SyntaxError.of(known).ifPresent(at -> status.setLine(at.line()).setColumn(at.column()));
      return status;
    }
    LOG.error("A call failed", failure);
    return failure instanceof OutOfMemoryError
        ? failure(client, IotdbCode.FAILED, Kind.LIMIT, "The server is out of memory")
        : failure(client, IotdbCode.INTERNAL, Kind.IO, "A fault in the server; see its log");
  }

  /** Returns the status of a write that left some parts out. */
  static Status of(Generation client, WriteFailures failures) {
    List<Status> each = failures.first().stream().map(failure -> of(client, failure)).toList();
    if (each.size() == 1) {
      return each.get(0).setMessage(each.get(0).message + failures.tally());
    }
    String summary =
        failures.count()
            + " parts were refused, the first as: "
            + each.get(0).message
            + failures.tally();
    return failure(client, IotdbCode.SEVERAL, failures.first().get(0).kind(), summary)
        .setSubStatus(each);
  }
}
