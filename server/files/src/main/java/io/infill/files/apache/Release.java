package io.infill.files.apache;

import io.infill.engine.InfillException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The releases of IoTDB, as far as they read the same files differently. */
enum Release {
  /** Up to 0.12: a deleted path covers everything below it. */
  PREFIXES,
  /** From 0.13: paths are patterns. */
  PATTERNS,
  /** From 1.3: unsequence files win whatever their version. */
  UNSEQUENCE_WINS,
  /** Format version 3, from a release that nothing names. */
  UNKNOWN;

  private static final Pattern VERSION = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})\\b.*");

  static boolean isVersion(String text) {
    return VERSION.matcher(text).matches();
  }

  static Release of(String version) {
    Matcher parts = VERSION.matcher(version);
    if (!parts.matches()) {
      throw new InfillException(
          InfillException.Kind.INVALID, "--iotdb-version takes a release such as 0.12 or 1.3.2");
    }
    int number = Integer.parseInt(parts.group(1)) * 10_000 + Integer.parseInt(parts.group(2));
    return number <= 12 ? PREFIXES : number < 10_003 ? PATTERNS : UNSEQUENCE_WINS;
  }
}
