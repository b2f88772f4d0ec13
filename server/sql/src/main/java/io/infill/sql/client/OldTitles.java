package io.infill.sql.client;

/** The column titles that IoTDB 0.13 clients look for. */
public final class OldTitles {
  private OldTitles() {}

  /** Returns what a column of SHOW, COUNT or SELECT LAST was called; any other keeps its title. */
  public static String of(String title) {
    return switch (title) {
      case "Timeseries" -> "timeseries";
      case "Value" -> "value";
      case "DataType" -> "dataType";
      case "Alias" -> "alias";
      case "Database" -> "storage group";
      case "Encoding" -> "encoding";
      case "Compression" -> "compression";
      case "Tags" -> "tags";
      case "Attributes" -> "attributes";
      case "IsAligned" -> "isAligned";
      case "ChildPaths" -> "child paths";
      case "ChildNodes" -> "child nodes";
      case "Version" -> "version";
      case "TTL(ms)" -> "ttl";
      case "Column" -> "column";
      case "FunctionName" -> "function name";
      case "FunctionType" -> "function type";
      case "ClassName(UDF)" -> "class name (UDF)";
      case "count(timeseries)", "count(devices)", "count(database)", "count(nodes)" -> "count";
      default -> title;
    };
  }
}
