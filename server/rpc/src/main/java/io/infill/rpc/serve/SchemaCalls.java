package io.infill.rpc.serve;

import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.rpc.idl.CreateAlignedRequest;
import io.infill.rpc.idl.CreateManyRequest;
import io.infill.rpc.idl.CreateSeriesRequest;
import io.infill.rpc.idl.TextRequest;
import io.infill.rpc.wire.Codes;
import io.infill.service.write.Ingest;
import io.infill.service.write.WriteFailures;
import io.infill.sql.catalog.SeriesProperties;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The calls that create series and storage groups. */
final class SchemaCalls {
  private SchemaCalls() {}

  static void createStorageGroup(ClientSession session, TextRequest request) {
    session.host.database().write(WriteBatch.create().createStorageGroup(request.text));
  }

  static WriteFailures createSeries(ClientSession session, CreateSeriesRequest r) {
    CreateManyRequest one =
        new CreateManyRequest(
            r.sessionId,
            List.of(r.path),
            List.of(r.type),
            List.of(r.encoding),
            List.of(r.compressor));
    one.setTags(Collections.singletonList(r.tags));
    one.setAttributes(Collections.singletonList(r.attributes));
    return createMany(session, one.setAliases(Collections.singletonList(r.seriesAlias)));
  }

  static WriteFailures createAligned(ClientSession session, CreateAlignedRequest r) {
    List<String> paths = r.measurements.stream().map(name -> path(r.device, name)).toList();
    CreateManyRequest many =
        new CreateManyRequest(r.sessionId, paths, r.types, r.encodings, r.compressors);
    return create(
        session, many.setTags(r.tags).setAttributes(r.attributes).setAliases(r.aliases), true);
  }

  static WriteFailures createMany(ClientSession session, CreateManyRequest request) {
    return create(session, request, false);
  }

  private static WriteFailures create(ClientSession session, CreateManyRequest r, boolean aligned) {
    requireSameSize(r.paths, r.types, r.encodings, r.compressors);
    return session.ingest.apply(
        IntStream.range(0, r.paths.size()).boxed().toList(),
        some -> create(session, r, some, aligned));
  }

  private static void create(
      ClientSession session, CreateManyRequest r, List<Integer> indexes, boolean aligned) {
    WriteBatch batch = WriteBatch.create();
    try (Snapshot snapshot = session.host.database().snapshot()) {
      for (int i : indexes) {
        SeriesProperties properties =
            new SeriesProperties()
                .encoding(Codes.encoding(r.encodings.get(i)))
                .compressor(Codes.compressor(r.compressors.get(i)))
                .aligned(aligned)
                .alias(optional(r.aliases, r.paths, i))
                .tags(optional(r.tags, r.paths, i))
                .attributes(optional(r.attributes, r.paths, i));
        properties.create(r.paths.get(i), Codes.type(r.types.get(i)), batch, snapshot);
      }
    }
    session.host.database().write(batch);
  }

  private static <T> @Nullable T optional(@Nullable List<T> list, List<String> paths, int index) {
    if (list == null || list.isEmpty()) {
      return null;
    }
    requireSameSize(paths, list);
    return list.get(index);
  }

  /** Returns the path of a measurement, given as a client spells it. */
  static String path(String device, String measurement) {
    return SeriesPath.parse(device).child(Ingest.measurement(measurement)).toString();
  }

  static void requireSameSize(List<?> first, List<?>... others) {
    for (List<?> other : others) {
      if (other.size() != first.size()) {
        throw new InfillException(
            InfillException.Kind.INVALID,
            "The lists of a request must be equally long, but have %d and %d entries"
                .formatted(first.size(), other.size()));
      }
    }
  }
}
