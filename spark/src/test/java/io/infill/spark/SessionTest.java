package io.infill.spark;

import static io.infill.spark.LocalSpark.lines;
import static io.infill.spark.LocalSpark.load;
import static io.infill.spark.LocalSpark.save;
import static io.infill.spark.LocalSpark.values;
import static io.infill.spark.WriteTest.points;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a session brings to a load: its views and its zone. */
class SessionTest {
  @TempDir Path set;

  private static List<String> sql(String statement) {
    return lines(LocalSpark.session().sql(statement));
  }

  @Test
  void refreshMovesAViewToThePresentAndLeavesOtherLoads() {
    save(points("('root.a.d.s', 1L, 1)"), "append", "parts=1", set);
    sql("CREATE TEMPORARY VIEW `a view` USING infill OPTIONS (path '%s')".formatted(set));
    sql("CREATE TABLE listed USING infill OPTIONS (path '%s')".formatted(set));
    load("", set).where("value > 0").createOrReplaceGlobalTempView("narrowed");
    load("", set).createOrReplaceTempView("cached");
    sql("CACHE TABLE cached");
    Dataset<Row> other = load("", set);

    save(points("('root.a.e.s', 1L, 2)"), "append", "", set);
    assertThat(sql("SELECT sum(value) FROM `a view`")).containsExactly("1");
    for (String name : List.of("`a view`", "listed", "global_temp.narrowed", "cached")) {
      sql("REFRESH TABLE " + name);
      assertThat(sql("SELECT sum(value) FROM " + name)).as(name).containsExactly("3");
    }
    assertThat(other.count()).isOne();
    sql("UNCACHE TABLE cached");
  }

  @Test
  void aRefreshedViewKeepsItsColumnsOrSaysThatItCannot() {
    String table = "table=t tags= parts=1";
    save(values("time, a", "(1L, 1)"), "append", table, set);
    load("table=t timeType=long", set).createOrReplaceTempView("changing");
    save(values("time, b, a", "(2L, 'new', 2)"), "overwrite", table, set);
    sql("REFRESH TABLE changing");
    assertThat(sql("SELECT * FROM changing")).containsExactly("2 2");

    save(values("time, a", "(3L, 'text')"), "overwrite", table, set);
    assertThatThrownBy(() -> sql("REFRESH TABLE changing"))
        .hasMessageContainingAll("The view has a INT", "Create it again");
  }

  /** The day that holds the first instant of 1970 began so many minutes before it. */
  @ParameterizedTest
  @CsvSource({
    "PST, 960",
    "IST, 330",
    "GMT+8:00, 480",
    "+5:30, 330",
    "-03:0, 1260",
    "Asia/Tokyo, 540"
  })
  void everyZoneOfSparkServesAsTheSessionsAndAsAnOption(String zone, long minutes) {
    Histories.simple(set, "ms", 4);
    String days = "timeType=long window=1d aggregate=count ";
    String start = Long.toString(-minutes * 60_000);
    SparkSession spark = LocalSpark.session();
    spark.conf().set("spark.sql.session.timeZone", zone);
    try {
      assertThat(lines(load(days, set).select("time"))).containsExactly(start);
    } finally {
      spark.conf().set("spark.sql.session.timeZone", "UTC");
    }
    assertThat(lines(load(days + "timeZone=" + zone, set).select("time"))).containsExactly(start);
  }

  @Test
  void anUnknownZoneIsRefused() {
    Histories.simple(set, "ms", 4);
    assertThatThrownBy(() -> load("timeZone=Mars", set)).hasMessageContaining("Unknown time zone");
  }
}
