package io.infill.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.settings.SettingValues;
import io.infill.rpc.ServerSettings;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The settings of a database and of its server, which users write in one list. */
record Configuration(Settings database, ServerSettings server) {
  static final List<String> KEYS =
      Stream.concat(ServerSettings.keys().stream(), Settings.keys().stream()).toList();

  /** Checks every key and value. */
  static Configuration of(Map<String, String> given) {
    Settings database = Settings.defaults();
    ServerSettings server = ServerSettings.defaults();
    for (Map.Entry<String, String> entry : given.entrySet()) {
      SettingValues.requireKnown(entry.getKey(), KEYS);
      if (ServerSettings.keys().contains(entry.getKey())) {
        server = server.with(entry.getKey(), entry.getValue());
      } else {
        database = database.with(entry.getKey(), entry.getValue());
      }
    }
    return new Configuration(database, server);
  }

  static Map<String, String> read(Path file) throws IOException {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(Files.readString(file, UTF_8).replace("\uFEFF", "")));
    } catch (CharacterCodingException | IllegalArgumentException e) {
      throw new InfillException(
          InfillException.Kind.INVALID, file + " is not a properties file in UTF-8", e);
    }
    Map<String, String> given = new TreeMap<>();
    properties.forEach((key, value) -> given.put(key.toString(), value.toString()));
    return given;
  }
}
