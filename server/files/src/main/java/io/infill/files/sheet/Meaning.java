package io.infill.files.sheet;

import java.util.regex.Pattern;

/** What a column's title suggests about its part in a file with one row for each reading. */
public enum Meaning {
  /** It names a series wherever it stands: TagName, entity_id, station. */
  SERIES,
  /** It may name one, or only describe a row: room, name, turbine_id. */
  PLACE,
  /** Nothing. */
  UNKNOWN,
  /** It describes a reading: unit, quality. */
  REMARK,
  /** It holds the readings of all series: value, state. */
  VALUE;

  private static final String ID =
      "(?:ids?|name|no|nr|num|number|nummer|code|cd|key|index|path|label|sn)";
  private static final Pattern OF_SERIES =
      Pattern.compile(
          "(?:tag|entity|statistic|sensor|stations?|stn|parameter|param|variable|var|metric|measure(?:ment)?|channel|field|device|meter|series|signal|topic|symbol|ticker|"
              + "logger|probe|(?:data ?|measuring |metering )?point|mpan|nmi|obis|mess(?:stelle|punkt|größe)|datenpunkt|kanal|fühler|zähl(?:er|punkt)|capteur|paramètre|estaci[oó]n|parámetro|测点|站点|设备)(?: ?"
              + ID
              + ")?|site "
              + ID);
  private static final Pattern OF_PLACE =
      Pattern.compile(
          "(?:site|location|room|host|node|zone|area|region|city|country|plant|machine|asset|equipment|item|instrument|serial|well|gauge|building|register|element|"
              + "pollutant|quantity|ort|raum|anlage|gerät)(?: ?"
              + ID
              + ")?|(?:.* )?(?:id|name)|key|label|mac|uuid");
  private static final Pattern OF_REMARK =
      Pattern.compile(
          "(?:.* )?(?:units?|uom|einheit|status|quality|qual|qualifiers?|qc|qa|flags?|cd|validity|mode|notes?|comments?|remarks?|bemerkung|description|message|alarm|event|source|day|weekday|wochentag|trend)");
  private static final Pattern OF_VALUE =
      Pattern.compile(
          "(?:.* )?(?:value|val|reading|result|(?:mess)?wert|valeur|valore?|waarde|值)|state");
  private static final Pattern OF_NUMBER = Pattern.compile(".*" + ID + "|stn|stations?|mpan|nmi");

  /** Returns what a title suggests. */
  public static Meaning of(Title title) {
    String words = title.words();
    if (!title.isPlain()) {
      return REMARK;
    } else if (OF_SERIES.matcher(words).matches()) {
      return SERIES;
    } else if (OF_VALUE.matcher(words).matches()) {
      return VALUE;
    }
    return OF_PLACE.matcher(words).matches()
        ? PLACE
        : OF_REMARK.matcher(words).matches() ? REMARK : UNKNOWN;
  }

  /** Returns whether numbers below a title are names, as below station_id, and not readings. */
  public static boolean isNumbering(Title title) {
    return of(title).mayName() && OF_NUMBER.matcher(title.words()).matches();
  }

  /** Returns whether the title speaks for the column naming the series. */
  public boolean mayName() {
    return this == SERIES || this == PLACE;
  }
}
