package io.infill.rpc.serve;

import io.infill.rpc.wire.Codes;
import java.util.Map;

/** The kinds of client, which differ in status codes, titles and types. */
enum Generation {
  /** IoTDB 0.13 and before. */
  V0,
  V1,
  V2,
  /** Infill's own client, which also gets the marks of filled cells. */
  INFILL;

  /** Tells a client by the configuration that it logs in with. */
  static Generation of(Map<String, String> configuration) {
    if (configuration.containsKey(Codes.INFILL_CLIENT)) {
      return INFILL;
    } else if (configuration.containsKey(Codes.DIALECT)) {
      return V2;
    }
    return configuration.getOrDefault("version", "V_0").startsWith("V_0") ? V0 : V1;
  }

  /** Of the clients of 2.0, the Java Session builds its rows by title; the others go by place. */
  boolean findsColumnsByTitle(boolean isJavaSession) {
    return this != INFILL && (this != V2 || isJavaSession);
  }

  /** Corrects a guess: Go's client logs in as 0.13 does, but only later ones have these calls. */
  Generation after(String method) {
    return this == V0 && method.endsWith("V2") ? V1 : this;
  }
}
