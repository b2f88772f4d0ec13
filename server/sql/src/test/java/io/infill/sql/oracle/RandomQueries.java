package io.infill.sql.oracle;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Queries on the tables of {@link Twins}, t and u, whose answers SQL defines exactly. */
final class RandomQueries {
  private static final String TOTAL_ORDER = "time, k, g";

  private final Random random;

  RandomQueries(Random random) {
    this.random = random;
  }

  /** Picks a template, and replaces each {name} in it by a random phrase of that kind. */
  private String any(String... templates) {
    return expand(templates[random.nextInt(templates.length)], List.of(""), 2);
  }

  private String expand(String template, List<String> tables, int depth) {
    return Pattern.compile("\\{(\\w+)}")
        .matcher(template)
        .replaceAll(found -> Matcher.quoteReplacement(phrase(found.group(1), tables, depth)));
  }

  private String phrase(String kind, List<String> tables, int depth) {
    if (kind.endsWith("AB") || kind.endsWith("B") || kind.endsWith("A")) {
      List<String> named =
          kind.endsWith("AB") ? List.of("a.", "b.") : List.of(kind.endsWith("A") ? "a." : "b.");
      return phrase(kind.replaceAll("[AB]+$", ""), named, 1);
    }
    List<String> choices =
        List.of(choices(kind, depth <= 0 || random.nextBoolean()).split(";", -1));
    String chosen = choices.get(random.nextInt(choices.size())).strip();
    return expand(
        chosen.replace("@", tables.get(random.nextInt(tables.size()))), tables, depth - 1);
  }

  private String choices(String kind, boolean plain) {
    return switch (kind) {
      case "n" -> Integer.toString(random.nextInt(5));
      case "size" -> Integer.toString(1 + random.nextInt(4));
      case "time" -> Integer.toString(random.nextInt(40));
      case "op" -> "=; <>; <; <=; >; >=";
      case "not" -> "; not";
      case "way" -> "; desc; nulls first; desc nulls first";
      case "int" ->
          plain
              ? "@i; @j; @i; @j; cast({n} as bigint)"
              : """
                ({int} + {int}); ({int} - {int}); ({int} * {n}); ({int} % {size}); ({int} / {size}); abs({int});
                coalesce({int}, {int}); nullif({int}, {int}); length({text}); -(@i);
                case when {test} then {int} else {int} end; case @i when {n} then {int} end""";
      case "huge" ->
          plain
              ? "@h; @h; 115292150460684697{n}"
              : "({huge} + {int}); ({huge} - @h); ({huge} / {size}); ({huge} % 1{n}); abs({huge}); coalesce(@h, {int})";
      case "real" ->
          plain
              ? "@x; @x; {n}.5e0"
              : """
                ({real} + {int}); ({real} * {real}); ({real} / 2); floor({real}); abs({real});
                cast({int} as double); coalesce({real}, {real}); case when {test} then {real} end""";
      case "text" ->
          plain
              ? "@s; @k; @g; 'on'; 'a'"
              : """
                upper({text}); ({text} || {text}); concat({text}, {text}); substring({text}, {size}, {size});
                replace({text}, 'o', 'xy'); coalesce({text}, {text}); cast({int} as varchar)""";
      case "test" ->
          plain
              ? """
                @i {op} {n}; @x {op} {n}; @time {op} {time}; @k {op} 'b'; @g = 'a'; @k is {not} null;
                @x is {not} null; @time {not} between {time} and {time}; @time {not} in ({time}, {time}, {time});
                @k {not} in ('a', 'c'); @s {not} like 'o%'; @s {not} like '_n'; @i {not} in ({n}, {n}, null)"""
              : """
                ({test} and {test}); ({test} or {test}); ({test} or {test}); (not ({test})); {int} {op} {int};
                {real} {op} {int}; {text} {op} {text}; {int} {not} between {int} and {int};
                ({int} is {not} distinct from {int}); starts_with({text}, {text}); {huge} {op} {huge}; @h {op} 115292150460684698{n}""";
      case "value" -> "{int}; {huge}; {real}; {text}; ({test})";
      case "where" -> "; where {test}; where {test} and {test}";
      case "key" -> "@k; @g; @i; @s; @j; @x; @k; @h; (@i + {int})";
      case "keys" ->
          "k; g; k, g; g, k; h; i; s, k; j; k, g, date_bin({size}0ms, time); date_bin({size}ms, time); g, date_bin(7ms, time)";
      case "total" ->
          """
          count(*); count(x); sum(x); avg(i); min(x); max(i); min(s); max(time); count(*); sum({real});
          max({text}); count({int}); min(h); max({huge})""";
      case "aggregate" ->
          plain
              ? "{total}"
              : "{total}; count(distinct {key}); sum(distinct i); var_pop(x); stddev_samp(i); max(x) - min(i)";
      case "table" ->
          plain
              ? "t; t; u"
              : """
                (select * from {table} where {test}); (select * from t order by x {way}, time, k, g limit 2{n});
                (select time, g as k, k as g, j as i, i as j, x + 1 as x, s, h from {table})""";
      case "join" -> "inner; left; right; full";
      case "equal" ->
          "a.k = b.k and a.time = b.time; a.j = b.j; a.k = b.k and a.g = b.g and a.j = b.j; a.time = b.time; a.j = b.time + 0 and a.s = b.s";
      case "set" -> "union; union all; except; except all; intersect; intersect all";
      case "partition" -> "; partition by k, g; partition by k; partition by i; partition by g, k";
      case "start" -> "unbounded preceding; {n} preceding; current row";
      case "end" -> "unbounded following; {n} following; current row";
      case "frame" ->
          "between {start} and {end}; between 1{n} preceding and {n} preceding; between {n} following and 1{n} following";
      case "outer" -> "; left";
      case "before" -> "<; <=; >; >=";
      case "nulls" -> "; ignore nulls";
      case "rows" ->
          "{partition} order by "
              + TOTAL_ORDER
              + "; {partition} order by {key} {way}, "
              + TOTAL_ORDER
              + "; partition by k, g order by time {way}";
      case "peers" ->
          "{partition} order by i {way}; {partition} order by x {way}; {partition} order by j {way}";
      case "window" ->
          """
          row_number() over ({rows}); rank() over ({peers}); dense_rank() over ({peers}); ntile({size}) over ({rows});
          percent_rank() over ({peers}); cume_dist() over ({peers}); lag(x) over ({rows}); lead(s, {n}) over ({rows});
          lag(i, {n}, 9) over ({rows}); lag(x ignore nulls) over ({rows}); lead(i, {size} ignore nulls) over ({rows});
          {total} over ({partition}); {total} over ({peers}); {total} over ({rows} rows {frame});
          {total} over ({peers} range {frame}); {total} over ({peers} groups {frame});
          first_value(x {nulls}) over ({rows} rows {frame}); last_value(s {nulls}) over ({rows} rows {frame});
          nth_value(i, {size} {nulls}) over ({rows} rows {frame})""";
      default -> throw new IllegalArgumentException(kind);
    };
  }

  String expressions() {
    return any(
        "select {value}, {value}, {value} from {table} {where}",
        "select distinct {key}, {key} from {table} {where}");
  }

  /** These order by all their columns. */
  String sorts() {
    return any(
            "select {value}, {key} from {table} {where} order by 1 {way}, 2 {way}",
            "select x, k, g, time from {table} {where} order by x {way}, k, g, time",
            "select time, k, g from {table} {where} order by time {way}, k {way}, g",
            "select g, k, time from {table} {where} order by k {way}, g {way}, time {way}",
            "select g, time from {table} {where} order by g {way}, time {way}",
            "select k, {aggregate} from {table} {where} group by k order by 2 {way}, k")
        + any("", " limit {size}", " limit 3{n} offset {n}");
  }

  String groups() {
    String keys = any("{keys}");
    return any(
        "select {aggregate}, {aggregate} from {table} {where}",
        "select %1$s, {total}, {total} from {table} {where} group by %1$s".formatted(keys),
        "select %1$s, {aggregate}, {aggregate} from {table} {where} group by %1$s having count(x) {op} {n}"
            .formatted(keys),
        "select k, sum(n) from (select k, i, count(x) as n from {table} group by k, i) where k {op} 'b' or i > {n} group by k");
  }

  String joins() {
    String select = "select a.time, a.k, b.time, b.g, {valueAB} from {table} a ";
    return any(
        select + "{join} join {table} b on {equal}",
        select + "{join} join {table} b on {equal} and {testAB} where {testAB}",
        select + "{join} join {table} b on {equal} and {testA} and {testB}",
        select + ", {table} b where {equal} and {testAB}",
        select + "join (select * from u order by time, k, g limit 9) b on {testAB}",
        "select time, k, a.x, b.i from {table} a {join} join {table} b using (time, k)");
  }

  /** DuckDB picks one of the rows that tie, so the keys name one device. */
  String asOfJoins() {
    return any(
            "select a.time, a.k, a.g, b.time, b.x from {table} a asof {outer} join {table} b on a.k = b.k and a.g = b.g and a.time {before} b.time",
            "select a.time, a.k, b.time, b.s from {table} a asof {outer} join (select * from t where k = 'a' and g = 'b') b on a.time {before} b.time",
            "select a.time, a.k, b.time, b.s from {table} a asof {outer} join (select * from u where g = 'b') b on a.k = b.k and a.time {before} b.time")
        + any("", " where {testAB}");
  }

  String subqueries() {
    return any(
        "select time, k from {table} where {int} {not} in (select {int} from {table} {where})",
        "select time, k, j in (select j from {table} {where}) from {table}",
        "select time, k from {table} where x {op} (select avg(x) from {table} {where})",
        "select time, k, i {op} any (select i from {table} {where}), x {op} all (select x from {table} {where}) from {table}",
        "select time, k from {table} a where {not} exists (select 1 from {table} b where {equal} and {testB})",
        "select time, k, (select max(b.x) from {table} b where {equal}), (select count(*) from u b where a.i = b.i and {testB}) from {table} a",
        "select time, k from {table} a where a.i {not} in (select b.i from {table} b where a.k = b.k and {testB})",
        "with w as (select k, j, {real} as v from {table} {where}) select a.k, a.v, b.v from w a join w b on a.j = b.j and a.k = b.k");
  }

  String sets() {
    String branch = "select {int}, {text} from {table} {where}";
    return any(
        branch + " {set} " + branch,
        branch + " {set} " + branch + " {set} " + branch,
        "select * from (select j, k from t {set} select j, g from u) where k = 'a' and j {op} {time}");
  }

  String windows() {
    return any(
        "select time, k, g, {window} from {table} {where}",
        "select time, k, g, {window}, {window} from {table}",
        "select time, k, g, w from (select *, {window} as w from {table}) where {test}");
  }
}
