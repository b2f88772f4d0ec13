package io.infill.rpc.serve;

import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.rpc.idl.CreateAlignedRequest;
import io.infill.rpc.idl.CreateManyRequest;
import io.infill.rpc.idl.CreateSeriesRequest;
import io.infill.rpc.idl.TextRequest;
import io.infill.rpc.tablet.Records;
import io.infill.rpc.wire.Codes;
import io.infill.sql.shared.SeriesProperties;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls that create series and storage groups. Each creates all that it names or nothing. */
final class Schema {
  private Schema() {}

  static void createStorageGroup(ClientSession session, TextRequest request) {
    session.host.database().write(WriteBatch.create().createStorageGroup(request.text));
  }

  static void createSeries(ClientSession session, CreateSeriesRequest r) {
    CreateManyRequest one =
        new CreateManyRequest(
            r.sessionId,
            List.of(r.path),
            List.of(r.type),
            List.of(r.encoding),
            List.of(r.compressor));
    one.setTags(Collections.singletonList(r.tags));
    one.setAttributes(Collections.singletonList(r.attributes));
    createMany(session, one.setAliases(Collections.singletonList(r.seriesAlias)));
  }

  static void createAligned(ClientSession session, CreateAlignedRequest r) {
    List<String> paths = r.measurements.stream().map(name -> path(r.device, name)).toList();
    CreateManyRequest many =
        new CreateManyRequest(r.sessionId, paths, r.types, r.encodings, r.compressors);
    create(session, many.setTags(r.tags).setAttributes(r.attributes).setAliases(r.aliases), true);
  }

  static void createMany(ClientSession session, CreateManyRequest request) {
    create(session, request, false);
  }

  private static void create(ClientSession session, CreateManyRequest r, boolean aligned) {
    requireSameSize(r.paths, r.types, r.encodings, r.compressors);
    WriteBatch batch = WriteBatch.create();
    try (Snapshot snapshot = session.host.database().snapshot()) {
      for (int i = 0; i < r.paths.size(); i++) {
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
    return SeriesPath.parse(device).child(Records.measurement(measurement)).toString();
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
