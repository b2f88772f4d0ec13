package io.infill.engine;

import io.infill.engine.settings.SettingValues;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * How a database is opened; immutable. Each setting has a key, the same in Java, in a properties
 * file and after {@code --set}: {@code Settings.defaults().with("durability", "sync")}.
 */
public final class Settings {
  private static final List<String> KEYS =
      List.of(
          "precision",
          "durability",
          "read_only",
          "compaction",
          "memory",
          "max_open_files",
          "max_series",
          "page_points",
          "target_file_size",
          "default_fill_interval",
          "max_windows",
          "query_timeout",
          "query_memory",
          "query_spill");

  private final Map<String, String> given;
  private final Clock clock;
  private final Optional<TimePrecision> precision;
  private final Durability durability;
  private final boolean readOnly;
  private final boolean compaction;
  private final long memory;
  private final int maxOpenFiles;
  private final int maxSeries;
  private final int pagePoints;
  private final long targetFileSize;
  private final Optional<Duration> defaultFillInterval;
  private final long maxWindows;
  private final Optional<Duration> queryTimeout;
  private final long queryMemory;
  private final long querySpill;

  private Settings(Map<String, String> given, Clock clock) {
    this.given = given;
    this.clock = clock;
    precision = read("precision", Optional.empty(), text -> Optional.of(precisionOf(text)));
    durability = read("durability", Durability.PROCESS, Settings::durabilityOf);
    readOnly = read("read_only", false, SettingValues::flag);
    compaction = read("compaction", true, SettingValues::flag);
    long heapShare = Math.min(Runtime.getRuntime().maxMemory() * 2 / 5, 1L << 30);
    memory = read("memory", heapShare, text -> SettingValues.size(text, 16 << 10));
    maxOpenFiles = (int) number("max_open_files", 256, 4, 1 << 20);
    maxSeries = (int) number("max_series", 100_000_000, 1, Integer.MAX_VALUE);
    pagePoints = (int) number("page_points", 1024, 2, 65_536);
    targetFileSize = read("target_file_size", 4L << 20, text -> SettingValues.size(text, 256));
    defaultFillInterval = read("default_fill_interval", Optional.empty(), SettingValues::duration);
    maxWindows = number("max_windows", 100_000_000, 1, Long.MAX_VALUE);
    queryTimeout = read("query_timeout", Optional.empty(), SettingValues::duration);
    long quarter = Runtime.getRuntime().maxMemory() / 4;
    queryMemory = read("query_memory", quarter, text -> SettingValues.size(text, 1 << 20));
    querySpill = read("query_spill", 16L << 30, text -> SettingValues.size(text, 1 << 20));
  }

  /** Returns the defaults. */
  public static Settings defaults() {
    return new Settings(Map.of(), Clock.systemUTC());
  }

  /** Returns every key. */
  public static List<String> keys() {
    return KEYS;
  }

  /** Returns these settings with one changed; refuses an unknown key or a bad value. */
  public Settings with(String key, String value) {
    SettingValues.requireKnown(key, KEYS);
    Map<String, String> changed = new HashMap<>(given);
    changed.put(key, value);
    return new Settings(changed, clock);
  }

  /** Returns these settings with another source of the current time. */
  public Settings withClock(Clock newClock) {
    return new Settings(given, newClock);
  }

  /** Returns the source of the current time, for {@code now()} and the time to live. */
  public Clock clock() {
    return clock;
  }

  /**
   * {@code precision}: ms, us or ns. A new folder takes ms if it is not set; an old one its own.
   */
  public Optional<TimePrecision> precision() {
    return precision;
  }

  /** {@code durability}: process (the default) or sync. */
  public Durability durability() {
    return durability;
  }

  /** {@code read_only}: opens the folder as it is now, takes no lock and changes nothing. */
  public boolean readOnly() {
    return readOnly;
  }

  /** {@code compaction}: whether it runs in the background; on by default. */
  public boolean compaction() {
    return compaction;
  }

  /** {@code memory}: bytes for memtables, caches and indexes; 40% of the heap, at most 1 GiB. */
  public long memory() {
    return memory;
  }

  /** {@code max_open_files}: how many data files are kept open; 256 by default. */
  public int maxOpenFiles() {
    return maxOpenFiles;
  }

  /**
   * {@code max_series}: how many series there may be, those of tables too; 100 million by default.
   */
  public int maxSeries() {
    return maxSeries;
  }

  /** {@code page_points}: the most points in a new page; 1024 by default. */
  public int pagePoints() {
    return pagePoints;
  }

  /** {@code target_file_size}: the size that compaction aims at; 4 MiB by default. */
  public long targetFileSize() {
    return targetFileSize;
  }

  /** {@code default_fill_interval}: how far a fill at instants looks if it names no range. */
  public Optional<Duration> defaultFillInterval() {
    return defaultFillInterval;
  }

  /** {@code max_windows}: the most windows or instants in a query; 100 million by default. */
  public long maxWindows() {
    return maxWindows;
  }

  /** {@code query_timeout}: how long a query may take; no limit by default. */
  public Optional<Duration> queryTimeout() {
    return queryTimeout;
  }

  /** {@code query_memory}: bytes that SQL queries and their open results share; 25% of the heap. */
  public long queryMemory() {
    return queryMemory;
  }

  /** {@code query_spill}: bytes that the temporary files of SQL queries share; 16 GiB. */
  public long querySpill() {
    return querySpill;
  }

  private long number(String key, long fallback, long least, long most) {
    return read(key, fallback, text -> SettingValues.number(text, least, most));
  }

  private <T> T read(String key, T fallback, Function<String, T> parser) {
    String text = given.get(key);
    try {
      return text == null ? fallback : parser.apply(SettingValues.normalize(text));
    } catch (IllegalArgumentException e) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "Setting %s is '%s', but must be %s".formatted(key, text, e.getMessage()),
          e);
    }
  }

  private static TimePrecision precisionOf(String text) {
    TimePrecision[] all = TimePrecision.values();
    return all[SettingValues.choice(text, Arrays.stream(all).map(TimePrecision::symbol).toList())];
  }

  private static Durability durabilityOf(String text) {
    boolean sync = SettingValues.choice(text, List.of("process", "sync")) == 1;
    return sync ? Durability.SYNC : Durability.PROCESS;
  }
}
