package io.infill.http.serve;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import io.infill.engine.InfillException;
import io.infill.sql.SqlExecutor;
import java.util.regex.Pattern;

/** Reads the JSON of requests, within limits. */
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

  private static final Pattern ABOUT_JACKSON =
      Pattern.compile(
          "(: enable `| \\((start marker|for \\w+ starting|not recognized as)).*", Pattern.DOTALL);

  private Json() {}

  /** Reads a body. */
  public static JsonNode parse(String body) {
    try {
      return MAPPER.readTree(body);
    } catch (StreamConstraintsException e) {
      throw new InfillException(
          InfillException.Kind.LIMIT, "The JSON passes the limit of " + limit(e), e);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      throw new InfillException(
          InfillException.Kind.SYNTAX, "The body is not valid JSON" + place + ": " + why(e), e);
    }
  }

  private static String limit(StreamConstraintsException e) {
    String message = e.getOriginalMessage();
    if (message.contains("Nesting")) {
      return LIMITS.getMaxNestingDepth() + " levels";
    } else if (message.contains("TokenCount")) {
      return LIMITS.getMaxTokenCount() + " tokens";
    } else if (message.contains("NumberLength")) {
      return LIMITS.getMaxNumberLength() + " characters in a number";
    } else if (message.contains("NameLength")) {
      return LIMITS.getMaxNameLength() + " characters in a key";
    }
    return LIMITS.getMaxStringLength() + " characters in a string";
  }

  /** Leaves out what the parser says of its own classes and options. */
  private static String why(JsonProcessingException e) {
    return e instanceof MismatchedInputException
        ? "more follows its end"
        : ABOUT_JACKSON.matcher(e.getOriginalMessage()).replaceFirst("");
  }
}
