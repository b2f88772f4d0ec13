package io.infill.http.iotdb;

/** The keys that the two versions of the API spell differently. */
enum Keys {
  V1,
  V2;

  /** Returns this version's spelling of a key of version 2. */
  String of(String key) {
    if (this == V2) {
      return key;
    }
    if (key.equals("device")) {
      return "deviceId";
    }
    int bar = key.indexOf('_');
    return key.substring(0, bar)
        + Character.toUpperCase(key.charAt(bar + 1))
        + key.substring(bar + 2);
  }
}
