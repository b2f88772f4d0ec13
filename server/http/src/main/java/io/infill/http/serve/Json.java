package io.infill.http.serve;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Cells;
import io.infill.sql.SqlExecutor;
import io.infill.sql.shared.ValueText;
import java.io.IOException;

/** Reads the JSON of requests, within limits, and writes cells as JSON. */
public final class Json {
  private static final StreamReadConstraints LIMITS =
      StreamReadConstraints.builder()
          .maxNestingDepth(16)
          .maxTokenCount(1_000_000)
          .maxStringLength(SqlExecutor.MAX_STATEMENT_LENGTH)
          .build();

  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(LIMITS)
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Json() {}

  /** Reads a body. */
  public static JsonNode parse(String body) {
    try {
      return MAPPER.readTree(body);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      throw new InfillException(
          InfillException.Kind.SYNTAX,
          "The body is not valid JSON" + place + ": " + e.getOriginalMessage(),
          e);
    }
  }

  /** Starts a JSON answer. Flush it and do not close it, as that would complete a broken one. */
  public static JsonGenerator answer(Exchange exchange) throws IOException {
    return MAPPER.createGenerator(exchange.answer(Exchange.JSON));
  }

  /** Ends an answer. */
  public static void end(JsonGenerator out) throws IOException {
    out.writeRaw('\n');
    out.flush();
  }

  /** Returns the text of a cell that is not null. */
  public static String text(Cells cells, int row) {
    DataType type = cells.type();
    return type.isBytes()
        ? ValueText.format(type, cells.bytes(row))
        : ValueText.format(type, cells.bits(row));
  }

  /** Writes a cell. NaN and the infinities, for which JSON has no numbers, become strings. */
  public static void writeCell(JsonGenerator out, Cells cells, int row) throws IOException {
    DataType type = cells.type();
    if (cells.isNull(row)) {
      out.writeNull();
    } else if (type == DataType.BOOLEAN) {
      out.writeBoolean(cells.getBoolean(row));
    } else if (type == DataType.TIMESTAMP
        || (type.isNumeric() && Double.isFinite(cells.getDouble(row)))) {
      out.writeNumber(text(cells, row));
    } else {
      out.writeString(text(cells, row));
    }
  }
}
