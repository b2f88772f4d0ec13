package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableImportTest {
  private Desk desk;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    desk = new Desk(folder);
  }

  @Test
  void aNewTableTakesItsTextColumnsAsTags() {
    Path file = desk.csv("time,site,v\n1,a,1\n1,b.c,2\n2,a,\n1,a,3\n");
    assertThat(ok(desk.run("import", "--table=m", file)).out())
        .contains("Imported 4 rows", "site TEXT TAG", "overwrites  1");
    assertThat(desk.query("select site, v from m order by site, time"))
        .endsWith("\n\"a\",3.0\n\"a\",\n\"b.c\",2.0\n");
  }

  @Test
  void aStrayWordMakesNoTagAndANamedTagKeepsItsSpelling() {
    Path file = desk.csv("time,site,v\n1,007,1\n2,007,off\n3,007,3\n");
    assertThat(ok(desk.run("import", "--table=m", file)).out())
        .contains("site TEXT TAG", "v TEXT")
        .doesNotContain("v TEXT TAG");
    file = desk.csv("time,id,version,v\n1,1,1.10,1\n1,2,1.1,2\n");
    assertThat(ok(desk.run("import", "--table=n", "--tag=id", "--tag=version", file)).out())
        .contains("id INT64 TAG", "version TEXT TAG");
  }

  @Test
  void theUserMayNameTheTags() {
    ok(
        desk.run(
            "import", "--table=m", "--tag=sn", desk.csv("time,sn,note\n1,1,x\n1,2,y\n1,2,z\n")));
    assertThat(desk.query("select note from m order by sn")).endsWith("\n\"x\"\n\"z\"\n");
  }

  @Test
  void anExistingTableKeepsItsColumnsAndAnExportImportsBack() {
    String create =
        "create table k (ts timestamp, sn int64, a float, note string, timestamp key (ts), primary key (ts, sn))";
    desk.sql(create);
    Run bad = desk.run("import", "--table=k", desk.csv("TS,SN,a\n1,1,1\n2,one,1\n"));
    assertThat(bad.err()).contains("line 3: 'one'", "nothing was stored");
    ok(
        desk.run(
            "import",
            "--table=K",
            desk.csv("Note;TS;SN;a\n007;2024-01-01;1;1,5\n=x;2024-01-01;2;\n")));
    String exported = desk.query("select * from k order by sn");
    assertThat(exported)
        .isEqualTo(
            """
            ts(TIMESTAMP),sn(INT64),a(FLOAT),note(STRING)
            2024-01-01T00:00:00,1,1.5,"007"
            2024-01-01T00:00:00,2,,"'=x"
            """);
    Desk copy = desk.other("copy");
    copy.sql(create);
    ok(copy.run("import", "--table=k", copy.csv(exported)));
    assertThat(copy.query("select * from k order by sn")).isEqualTo(exported);
  }

  @Test
  void cellsThatMeanOffMarkTheirDevicesField(@TempDir Path place) {
    Desk own = new Desk(place);
    Path file =
        own.csv(
            """
      time,hall,fan,rpm,amps
      2024-01-01 00:00,1,it's,900,2
      2024-01-01 00:01,1,it's,gone,gone
      2024-01-01 00:00,2,,800,3
      2024-01-01 00:01,2,,gone,4
      2024-01-01 00:00,2,b,700,5
      """);
    Run run =
        Desk.ok(own.run("import", "--table=fans", "--tag=hall", "--tag=fan", "--off=gone", file));
    assertThat(run.out() + run.err()).contains("3 cells that marked time off");
    assertThat(
            own.query(
                    "select rpm, amps from fans where time = 2024-01-01T00:05:00 fill(previous) order by hall, fan")
                .lines()
                .skip(1))
        .containsExactly(",", "700.0,5.0", ",4.0");
    assertThat(own.query("select count(*) from (show silent fans longer than 1m)").lines().skip(1))
        .containsExactly("2");
  }
}
