package io.infill.http.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.files.export.CsvWriter;
import io.infill.files.export.Spelling;
import io.infill.files.export.TimeFormat;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Rows;
import io.infill.fill.text.JsonWriter;
import io.infill.fill.text.TimeText;
import io.infill.http.serve.Exchange;
import io.infill.sql.SqlSession;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Streams a result as JSON or CSV, laid out as the command line does. */
final class RowsWriter {
  private final Rows rows;
  private final SqlSession session;
  private final boolean isIso;
  private final List<String> titles = new ArrayList<>();

  RowsWriter(Rows rows, SqlSession session, boolean isIso) {
    this.rows = rows;
    this.session = session;
    this.isIso = isIso;
    if (rows.hasTime()) {
      titles.add("Time");
    }
    rows.columns().forEach(column -> titles.add(column.name()));
  }

  /** Adds the statement's warnings, if it has any, to an open object. */
  static void addWarnings(JsonWriter out, SqlSession session) {
    if (!session.warnings().isEmpty()) {
      out.key("warnings").values(session.warnings());
    }
  }

  void writeJson(Exchange exchange) {
    JsonWriter out = exchange.json();
    out.beginObject();
    out.key("columns");
    out.values(titles);
    out.key("rows").beginArray();
    try {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          writeJsonRow(out, batch, row);
        }
      }
      out.endArray();
    } catch (InfillException e) {
      if (!exchange.isUnderWay()) {
        throw e;
      }
      out.endArray();
      out.key("error").value(e.getMessage());
    }
    addWarnings(out, session);
    out.endObject();
  }

  private void writeJsonRow(JsonWriter out, Batch batch, int row) {
    out.beginArray();
    if (rows.hasTime() && isIso) {
      out.value(time(batch.time(row)));
    } else if (rows.hasTime()) {
      out.value(batch.time(row));
    }
    for (Cells cells : batch.columns()) {
      if (isIso && cells.type() == DataType.TIMESTAMP && !cells.isNull(row)) {
        out.value(time(cells.bits(row)));
      } else {
        out.cell(cells, row);
      }
    }
    out.endArray();
  }

  void writeCsv(Exchange exchange) throws IOException {
    exchange.warn(session.warnings());
    Writer out =
        new BufferedWriter(
            new OutputStreamWriter(exchange.answer("text/csv; charset=utf-8"), UTF_8));
    TimeFormat times = isIso ? TimeFormat.ISO : TimeFormat.EPOCH;
    Spelling spelling =
        new Spelling(session.database().precision(), session.zone(), times, Spelling.Style.ANSWER);
    CsvWriter csv = new CsvWriter(out, ',', spelling, rows.hasTime(), rows.columns());
    for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
      csv.write(batch);
    }
    csv.finish();
  }

  private String time(long ticks) {
    return isIso
        ? TimeText.format(ticks, session.database().precision(), session.zone())
        : Long.toString(ticks);
  }
}
