package io.infill.rpc.clients;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;

/** One release of the stock IoTDB clients, with its own Thrift, in a class loader of its own. */
@SuppressWarnings("ImmutableEnumChecker") // The loader is set once.
enum Client {
  V0_13_4,
  V1_3_3,
  V2_0_5,
  V2_0_7;

  /** The property that names the clients' folder; the build sets it unless -Dquick is given. */
  static final String FOLDER = "infill.clients";

  static final String HOST = "127.0.0.1";

  private final ClassLoader loader = load(name().substring(1).replace('_', '.'));

  private static ClassLoader load(String version) {
    List<URL> urls = new ArrayList<>();
    for (String folder : List.of(version, "common")) {
      try (DirectoryStream<Path> jars =
          Files.newDirectoryStream(Path.of(System.getProperty(FOLDER), folder))) {
        for (Path jar : jars) {
          urls.add(jar.toUri().toURL());
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  boolean isOld() {
    return this == V0_13_4;
  }

  Class<?> type(String name) {
    try {
      return loader.loadClass(name);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  Handle create(String name, Object... arguments) {
    return Handle.create(type(name), arguments);
  }

  Object constant(String enumName, String name) {
    return Arrays.stream(type(enumName).getEnumConstants())
        .filter(constant -> constant.toString().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private String tsfile(String name) {
    return (isOld() ? "org.apache.iotdb.tsfile." : "org.apache.tsfile.") + name;
  }

  Object dataType(String name) {
    return constant(tsfile(isOld() ? "file.metadata.enums.TSDataType" : "enums.TSDataType"), name);
  }

  List<Object> dataTypes(List<String> names) {
    return new ArrayList<>(names.stream().map(this::dataType).toList());
  }

  Object encoding(String name) {
    return constant(tsfile("file.metadata.enums.TSEncoding"), name);
  }

  Object compressor(String name) {
    return constant(tsfile("file.metadata.enums.CompressionType"), name);
  }

  Handle unopenedSession(int port, String user, String password) {
    return create("org.apache.iotdb.session.Session", HOST, port, user, password, ZoneId.of("UTC"));
  }

  Handle session(int port) {
    Handle session = unopenedSession(port, "root", "root");
    session.call("open");
    return session;
  }

  Connection jdbc(int port, String suffix) throws SQLException {
    Properties login = new Properties();
    login.setProperty("user", "root");
    login.setProperty("password", "root");
    Driver driver = (Driver) create("org.apache.iotdb.jdbc.IoTDBDriver").target();
    return driver.connect("jdbc:iotdb://" + HOST + ":" + port + "/" + suffix, login);
  }

  /** Makes a tablet whose measurements are named after their types. A row is a time and values. */
  Handle tablet(String device, List<String> types, List<Object[]> rows) {
    List<Object> schemas = new ArrayList<>();
    for (String type : types) {
      schemas.add(
          create(tsfile("write.schema.MeasurementSchema"), "s_" + type, dataType(type)).target());
    }
    Handle tablet = create(tsfile("write.record.Tablet"), device, schemas, rows.size());
    fill(tablet, types.stream().map(type -> "s_" + type).toList(), rows);
    return tablet;
  }

  void fill(Handle tablet, List<String> names, List<Object[]> rows) {
    for (int row = 0; row < rows.size(); row++) {
      tablet.call("addTimestamp", row, rows.get(row)[0]);
      for (int c = 0; c < names.size(); c++) {
        Object value = rows.get(row)[c + 1];
        if (value instanceof String text) {
          byte[] bytes = text.getBytes(UTF_8);
          value = create(tsfile("utils.Binary"), (Object) bytes);
        }
        tablet.call("addValue", names.get(c), row, value);
      }
    }
    if (this != V2_0_7) {
      tablet.set("rowSize", rows.size());
    }
  }

  /** Reads a data set to its end; each row is its time and values, joined by spaces. */
  static List<String> rows(Handle dataSet) {
    List<String> rows = new ArrayList<>();
    while (dataSet.is("hasNext")) {
      Handle record = dataSet.call("next");
      StringJoiner row = new StringJoiner(" ").add(record.call("getTimestamp").target().toString());
      for (Object field : (List<?>) record.call("getFields").target()) {
        row.add(String.valueOf(field));
      }
      rows.add(row.toString());
    }
    return rows;
  }

  static List<String> query(Handle session, String statement) {
    try (Handle dataSet = session.call("executeQueryStatement", statement)) {
      return rows(dataSet);
    }
  }
}
