package io.infill.benchmark.plan;

/** The systems that are measured. */
public enum Contender implements Labelled {
  INFILL("Infill"),
  LIMIT("Limit"),
  IOTDB("IoTDB"),
  QUESTDB("QuestDB"),
  DUCKDB("DuckDB"),
  ROCKSDB("RocksDB");

  private final String title;

  Contender(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  public boolean isPeer() {
    return this != INFILL && this != LIMIT;
  }

  /** Returns the folder of the Maven module that drives this system. */
  public String module() {
    return this == LIMIT ? "harness" : isPeer() ? "peers/" + label() : label();
  }
}
