package io.infill.http.console;

import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.files.Import;
import io.infill.files.Target;
import io.infill.files.load.ImportSummary;
import io.infill.files.load.Preview;
import io.infill.files.options.ReadOption;
import io.infill.files.options.ReadOptions;
import io.infill.files.report.Progress;
import io.infill.files.report.Words;
import io.infill.files.source.SourceFile;
import io.infill.files.store.SessionStore;
import io.infill.files.store.SqlStore;
import io.infill.fill.Column;
import io.infill.fill.text.JsonWriter;
import io.infill.fill.text.TimeText;
import io.infill.http.console.Uploads.Upload;
import io.infill.http.serve.Bytes;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Json;
import io.infill.http.serve.JsonField;
import io.infill.http.serve.Refusal;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Task;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** Takes a file in pieces, shows how it would be read, and stores it once the user agrees. */
final class Imports {
  private static final int PIECE_BYTES = 1 << 20;
  private static final int SHOWN_ROWS = 10;

  private final Uploads uploads;
  private final int pieceBytes;

  Imports(Uploads uploads, int maxBody) {
    this.uploads = uploads;
    pieceBytes = Math.min(PIECE_BYTES, maxBody);
  }

  void begin(Exchange exchange) throws IOException {
    exchange.account().requireWriter();
    JsonField file = new JsonField("", Json.parse(exchange.body())).allowing("name", "size");
    Upload upload;
    try {
      upload =
          uploads.begin(
              exchange.account().name(), file.get("name").text(), file.get("size").number());
    } catch (IOException e) {
      throw diskFailure(e);
    }
    JsonWriter out = exchange.json().beginObject().key("id").value(upload.id);
    out.key("pieceBytes").value(pieceBytes).key("options").beginArray();
    for (ReadOption option : ReadOption.values()) {
      out.beginObject()
          .key("name")
          .value(option.flag().substring(2))
          .key("help")
          .value(option.help());
      out.key("choices")
          .values(option.choices())
          .key("repeats")
          .value(option.repeats())
          .endObject();
    }
    out.endArray().endObject();
  }

  /** Runs work on the sender's file. A disk's failure must not pass for a lost connection. */
  private void use(Exchange exchange, Uploads.Work work) {
    exchange.account().requireWriter();
    try {
      uploads.use(exchange.account().name(), exchange.parameters().getOrDefault("id", ""), work);
    } catch (IOException e) {
      throw diskFailure(e);
    }
  }

  private static InfillException diskFailure(IOException e) {
    return new InfillException(InfillException.Kind.IO, Words.of(e), e);
  }

  void append(Exchange exchange) throws IOException {
    Bytes piece = exchange.bytes();
    use(
        exchange,
        upload -> {
          long size = Files.size(upload.file());
          if (!Long.toString(size).equals(exchange.parameters().get("offset"))
              || size + piece.length() > upload.size) {
            throw new Refusal(409, "This piece does not continue the file");
          }
          try (OutputStream out = Files.newOutputStream(upload.file(), StandardOpenOption.APPEND)) {
            out.write(piece.array(), 0, piece.length());
          }
        });
    exchange.json().beginObject().endObject();
  }

  void discard(Exchange exchange) {
    use(exchange, upload -> uploads.drop(upload::equals));
    exchange.json().beginObject().endObject();
  }

  void rejects(Exchange exchange) {
    use(
        exchange,
        upload -> {
          if (!Files.exists(upload.rejects())) {
            throw new Refusal(404, "No row of this file was skipped");
          }
          Files.copy(upload.rejects(), exchange.answer("text/plain; charset=utf-8"));
        });
  }

  /** Reads a file through. It is stored only with {@code store}. */
  void read(Exchange exchange) throws IOException {
    JsonField request =
        new JsonField("", Json.parse(exchange.body()))
            .allowing("device", "table", "tags", "options", "zone", "store", "skipBadRows");
    ReadOptions options = options(request.get("options"));
    SqlSession session = exchange.session().setZone(request.get("zone").parse(TimeText::zone));
    // An import takes as long as its file needs.
    session.setTimeout(ChronoUnit.FOREVER.getDuration());
    try (Task task = new Task(session, "The console's import of a file")) {
      SqlStore store = new SessionStore(session);
      EventStream.answer(
          exchange,
          events -> use(exchange, upload -> read(upload, options, request, store, events, task)));
    }
  }

  private static void read(
      Upload upload,
      ReadOptions options,
      JsonField request,
      SqlStore store,
      EventStream events,
      Task task)
      throws IOException {
    if (Files.size(upload.file()) != upload.size) {
      throw new Refusal(409, "Not all of the file has arrived");
    }
    try (SourceFile source = SourceFile.named(upload.name, upload.file())) {
      source.heap().countIn(bytes -> hold(task, bytes));
      Import file = Import.read(source, options, new Reporter(events, task));
      Target target = target(request, file, upload.name);
      if (target instanceof Target.Device below) {
        List<SeriesPath> series = List.copyOf(file.series(below).keySet());
        events.send("target", out -> write(out, below, series));
      }
      if (!request.get("store").flag()) {
        Preview preview = file.preview(store, target, SHOWN_ROWS);
        events.send("preview", out -> write(out, preview));
        return;
      }
      Files.deleteIfExists(upload.rejects());
      Optional<Path> rejects =
          Optional.of(upload.rejects()).filter(unused -> request.get("skipBadRows").flag());
      ImportSummary summary = file.load(store, target, rejects);
      String kept = stem(upload.name) + ".rejects" + file.rejectsExtension();
      List<String> lines =
          summary.lines(upload.name).stream()
              .map(line -> line.replace(upload.rejects().toString(), kept))
              .toList();
      events.send(
          "stored",
          out ->
              out.key("lines")
                  .values(lines)
                  .key("rejects")
                  .value(summary.skipped().isEmpty() ? null : kept));
    }
    // Only the skipped rows are still of use.
    Files.write(upload.file(), new byte[0]);
  }

  private static void hold(Task task, long bytes) {
    try {
      task.hold(bytes);
    } catch (InfillException e) {
      throw new InfillException(
          e.kind(),
          "The import needs more memory than is free of the setting query_memory, which it shares"
              + " with all queries. Nothing was stored. Raise that, or use infill import",
          e);
    }
  }

  private static ReadOptions options(JsonField given) {
    ReadOptions options = ReadOptions.none();
    for (Map.Entry<String, JsonField> each : given.members().entrySet()) {
      ReadOption option =
          ReadOption.named(each.getKey())
              .orElseThrow(() -> each.getValue().invalid("is no option"));
      for (String value : each.getValue().texts()) {
        options = options.with(option, value);
      }
    }
    return options;
  }

  /** A file that needs a device and is given none goes to one named after it. */
  private static Target target(JsonField request, Import file, String name) {
    if (request.get("table").isGiven()) {
      JsonField tags = request.get("tags");
      return new Target.Table(
          request.get("table").text(), tags.isGiven() ? tags.texts() : List.of());
    } else if (request.get("device").isGiven()) {
      return new Target.Device(request.get("device").parse(SeriesPath::parse));
    }
    String level = stem(name).replaceAll("[^\\p{L}\\p{N}]+", "_");
    return new Target.Device(
        file.needsDevice() ? SeriesPath.parse("root.imported").child(level) : null);
  }

  private static String stem(String name) {
    int dot = name.indexOf('.', 1);
    return dot < 0 ? name : name.substring(0, dot);
  }

  private static void write(JsonWriter out, Target.Device target, List<SeriesPath> series) {
    out.key("path").value(target.path() == null ? null : target.path().toString());
    out.key("count").value(series.size());
    if (!series.isEmpty()) {
      out.key("device")
          .value(series.get(0).parent().toString())
          .key("sensor")
          .value(series.get(0).name());
    }
  }

  private static void write(JsonWriter out, Preview preview) {
    out.key("layout").values(preview.layout());
    out.key("goodRows").value(preview.goodRows()).key("badRows").value(preview.badRows());
    columns(out, preview.columns());
    out.key("rows").beginArray();
    preview.rows().forEach(out::values);
    out.endArray();
  }

  static void columns(JsonWriter out, List<Column> columns) {
    out.key("columns").beginArray();
    for (Column column : columns) {
      out.beginObject()
          .key("name")
          .value(column.name())
          .key("type")
          .value(column.type().name())
          .endObject();
    }
    out.endArray();
  }

  private static final class Reporter implements Progress {
    private final EventStream events;
    private String step = "";
    private DoubleSupplier share = () -> Double.NaN;

    private final Task task;

    Reporter(EventStream events, Task task) {
      this.task = task;
      this.events = events;
    }

    @Override
    public void note(String message) {
      events.send("note", out -> out.key("text").value(message));
    }

    @Override
    public void begin(String name, String unit, DoubleSupplier done) {
      step = name;
      share = done;
    }

    @Override
    public void show(long count) {
      task.check();
      events.progress(step, share.getAsDouble());
    }
  }
}
