package io.infill.benchmark.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetWriter;
import io.infill.benchmark.store.Site;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Queue;

/**
 * Posts a fleet's batches, in their order, as InfluxDB's line protocol on one connection. The
 * bodies are made beforehand, so the time is the server's.
 */
final class LineWriter implements FleetWriter {
  private static final String LOGIN =
      "Basic " + Base64.getEncoder().encodeToString("root:root".getBytes(UTF_8));

  private final Contender system;
  private final int port;
  private final Queue<byte[]> bodies = new ArrayDeque<>();

  LineWriter(FleetData data, Contender system, int port) {
    this.system = system;
    this.port = port;
    for (int batch = 0; batch < data.batches(); batch++) {
      StringBuilder lines = new StringBuilder();
      for (int row : data.batch(batch)) {
        lines.append("fleet,device=").append(Site.deviceName(data.device(row)));
        for (int sensor = 0; sensor < Sensor.DOUBLES; sensor++) {
          lines.append(sensor == 0 ? ' ' : ',').append(data.sensors().get(sensor).name());
          lines.append('=').append(data.value(row, sensor));
        }
        lines.append(' ').append(data.time(row) * 1_000_000).append('\n');
      }
      bodies.add(lines.toString().getBytes(UTF_8));
    }
  }

  @Override
  public void write(int[] rows) throws IOException {
    call("/write?db=" + FleetSite.DATABASE, bodies.remove());
  }

  @Override
  public void flush() throws IOException {
    if (system == Contender.QUESTDB) {
      call(
          "/exec?query=" + URLEncoder.encode("select wait_wal_table('fleet')", UTF_8), new byte[0]);
    } else {
      call("/api/v1/sql", "flush".getBytes(UTF_8));
    }
  }

  private void call(String path, byte[] body) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
    if (system == Contender.INFILL) {
      http.setRequestProperty("Authorization", LOGIN);
    }
    if (body.length > 0) {
      // Not streamed: the JDK would first spend a millisecond probing the connection.
      http.setDoOutput(true);
      try (OutputStream out = http.getOutputStream()) {
        out.write(body);
      }
    }
    // This throws for any status of failure.
    try (InputStream in = http.getInputStream()) {
      in.readAllBytes();
    }
  }
}
