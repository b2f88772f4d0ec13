package io.infill.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.rpc.Role;
import io.infill.rpc.Users;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** The console as a user meets it. Each test has a server, and so a browser storage, of its own. */
class ConsoleBrowserTest {
  private static final long START = Instant.parse("2024-05-01T00:00:00Z").toEpochMilli();
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @TempDir static Path downloads;
  private static Browser browser;

  @TempDir Path folder;
  private Served server;

  @BeforeEach
  void start() {
    if (browser == null) {
      browser = new Browser(downloads);
    }
    server = new Served(folder.resolve("db"));
  }

  @AfterEach
  void stop() {
    if (server != null) {
      List<String> errors = browser.errors();
      browser.driver.executeScript("localStorage.clear()");
      browser.driver.get("about:blank");
      server.close();
      assertThat(errors).isEmpty();
    }
  }

  @AfterAll
  static void quit() {
    if (browser != null) {
      browser.close();
    }
  }

  private void open(String view) {
    browser.driver.get("http://127.0.0.1:" + server.http.address().getPort() + "/#/" + view);
  }

  /** Ten days of a daily wave, every half hour, without the readings in [from, to). */
  private void write(String device, String sensor, int from, int to) {
    Random random = new Random(from);
    WriteBatch batch = WriteBatch.create();
    for (int i = 0; i < 480; i++) {
      if (i < from || i >= to) {
        batch
            .row(device, START + i * 1_800_000L)
            .add(sensor, 20 + 5 * Math.sin(i * Math.PI / 24) + 0.3 * random.nextGaussian());
      }
    }
    server.database.write(batch);
  }

  private void run(String sql) {
    WebElement editor = browser.find("textarea");
    browser.driver.executeScript("arguments[0].value = arguments[1]", editor, sql);
    editor.sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
  }

  @Test
  void aClickOnTheMapOpensThatGapAndTheViewHasAnAddress() {
    write("root.plant.fine", "temp", 0, 0);
    write("root.plant.oven", "temp", 226, 254);
    open("gaps");
    browser.sees(".stats", "Silent at the end\n2");
    browser.click("Stop at the last point");
    browser.sees(".stats", "Silent at the end\n0");
    assertThat(browser.text(".map-rows .name")).isEqualTo("oven\nfine");

    browser.find(".map-rows canvas").click();
    browser.sees("h1", "root.plant.oven temp");
    browser.sees(".scores tr:first-child", "Estimate");
    assertThat(browser.pixels("--line-1")).isPositive();
    assertThat(browser.pixels("--line-2")).isZero();
    new Actions(browser.driver).moveToElement(browser.find(".u-over")).perform();
    browser.sees(".tooltip", "in a gap of 14 h 30 min");
    assertThat(browser.text(".tooltip")).contains("Estimate", "90% band");

    browser.click("Linear");
    browser.sees(".sql", "fill(linear)");
    String sql = browser.text(".sql");
    browser.driver.navigate().refresh();
    browser.sees(".sql", sql);
    assertThat(browser.pixels("--line-2")).isPositive();

    browser.find("[name=reach] [value='1h']").click();
    browser.sees(".sql", "maxgap 1h");
    assertThat(browser.pixels("--line-1") + browser.pixels("--line-2")).isZero();
    browser.driver.navigate().back();
    browser.sees(".map-rows", "oven");
  }

  @Test
  void theKeyboardReachesAGapAndASeriesAndMovesTheChart() {
    write("root.plant.kiln", "heat", 100, 110);
    write("root.plant.oven", "temp", 300, 340);
    open("gaps?end=data");
    browser.sees(".map-rows", "kiln");

    browser.find("[name=step]").sendKeys(Keys.TAB);
    browser.press(Keys.DOWN, Keys.HOME, "n", Keys.ENTER);
    browser.sees("h1", "kiln heat");
    browser.press("/");
    browser.press("OVEN te", Keys.ENTER);
    browser.sees(".heading", "440 points");

    browser.press("+");
    browser.isAt("from=2024-05-03T11:52:30Z");
    browser.press(Keys.LEFT);
    browser.isAt("from=2024-05-02T05:56:15Z");
    browser.sees(".sql", "2024-05-02T05:56:15Z");
    browser.press(".");
    browser.sees(".tooltip", "Measured");
    browser.press("n");
    browser.isAt("from=2024-05-05T17:30:00Z");
    browser.press("n");
    browser.sees("[role=status]", "No later gap");
    browser.press("0");
    browser.sees(".heading", "440 points");
  }

  @Test
  void theEditorRunsChartsDownloadsRemembersAndPointsAtErrors() throws IOException {
    write("root.plant.oven", "temp", 400, 410);
    open("query");
    browser.click("Fill gaps with a line");
    browser.click("Run");
    browser.sees(".result h2", "10 cells filled");
    assertThat(browser.count("td.filled")).isEqualTo(10);

    browser.click("Chart");
    browser.until("a line", () -> browser.pixels("--line-1") > 0);
    browser.click("CSV");
    Path csv = downloads.resolve("result.csv");
    browser.until("the download", () -> csv.toFile().length() > 0);
    assertThat(Files.readAllLines(csv)).hasSize(302).startsWith("Time,root.plant.oven.temp");

    run("flush;\n/* 🙂 */ select temp form root.plant.oven");
    browser.sees("[role=alert]", "line 2, column 21");
    assertThat(browser.text(".editor mark")).isEqualTo("form");
    browser.driver.navigate().refresh();
    browser.sees(".snippets .code", "fill(linear)");
  }

  @Test
  void cancelStopsTheQueryOnTheServer() throws Exception {
    server.close();
    server =
        new Served(
            folder.resolve("db"), Settings.defaults().with("max_windows", "1000000000000000"));
    write("root.plant.oven", "temp", 0, 0);
    open("query");
    run(ENDLESS);
    browser.until("the query", () -> isQuerying());

    browser.click("Cancel");

    browser.sees("[role=status]", "Cancelled");
    browser.until("its end", () -> !isQuerying());
  }

  private static final String ENDLESS =
      "explain analyze select temp from root.plant.oven where time >= 0 and time < 100000000000000 every 1ms fill(previous)";

  private static boolean isQuerying() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().contains("console.Scripts"));
  }

  @Test
  void anEmptyServerLeadsToAnImportThatShowsItsNotesFirst() throws IOException {
    Path file = folder.resolve("boiler.csv");
    Files.writeString(
        file,
        "when;temp\n01/05/2024 10:00;1,5\n01/05/2024 10:10;n/a\nsoon;2\n01/05/2024 10:20;3,5\n");
    open("gaps");
    browser.sees(".empty", "There is no data yet");
    browser.click("Import a file");

    browser.find("[type=file]").sendKeys(file.toString());
    browser.sees("[role=alert]", "Date order");
    browser.find("[role=alert] .link").click();
    browser.find("[name=date-order] [value=dmy]").click();
    browser.sees(".rows", "2024-05-01T10:20");
    assertThat(browser.text(".notes")).contains("decimal comma", "n/a", "boiler.csv: line 4");
    assertThat(browser.find(".review .primary").isEnabled()).isFalse();
    assertThat(server.database.findSeries("root.imported.boiler.temp")).isEmpty();

    browser.click("Skip 1 bad row");
    browser.click("Import 3 rows");
    browser.click("Look at it");
    browser.sees(".heading", "2 points");
  }

  @Test
  void aReaderSignsInSeesNoWayToWriteAndNamesStayText() throws Exception {
    Users users = Users.in(folder.resolve("db"));
    users.setPassword("root", "secret".toCharArray());
    users.add("ann", "hers".toCharArray(), Role.READ_ONLY);
    write("root.plant.`" + MARKUP + "`", MARKUP, 226, 254);
    open("import");

    browser.find("[name=user]").sendKeys("ann", Keys.TAB, "wrong", Keys.ENTER);
    browser.sees("[role=alert]", "Wrong user name or password");
    browser.press("hers", Keys.ENTER);
    browser.sees(".empty", "There is no such page");
    assertThat(browser.text("nav")).doesNotContain("Import");

    browser.click("Gaps");
    browser.sees(".map-rows", MARKUP);
    browser.find(".map-rows canvas").click();
    browser.sees(".sql", MARKUP);
    browser.click("Query");
    browser.click("The latest points");
    browser.click("Run");
    browser.sees("th", MARKUP);
    browser.click("Chart");
    browser.sees(".u-legend", MARKUP);
    assertThat(browser.text("aside")).doesNotContain("Write");
    assertThat(browser.count("main img")).isZero();

    users.remove("ann");
    browser.click("Gaps");
    browser.sees("h1", "Sign in");
  }

  @Test
  void anAddressRunsNothingAndABadOneSaysWhy() {
    write("root.plant.oven", "temp", 0, 0);
    open("query?sql=drop+database+root.plant");
    browser.sees(".editor pre", "drop database root.plant");
    browser.sees("aside", "List the gaps");

    open("series?device=root.plant.kiln&sensor=temp");
    browser.sees("[role=alert]", "There is no device root.plant.kiln");
    open("gaps?from=yesterday");
    browser.sees("[role=alert]", "such as 2024-05-01T00:00:00Z");
    assertThat(server.database.findSeries("root.plant.oven.temp")).isPresent();
  }

  @Test
  void everyViewFitsAPhoneAndTheThemeIsKept() {
    write("root.plant.a_device_with_a_name_that_is_much_too_long_for_a_phone", "temp", 226, 254);
    browser.driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 800, "deviceScaleFactor", 2, "mobile", false));
    try {
      open("gaps");
      browser.sees(".map-rows", "phone");
      assertFits();
      browser.find("[aria-label^=Switch]").click();
      browser.find(".map-rows").sendKeys(Keys.ENTER);
      browser.sees(".scores", "Linear");
      assertFits();
      browser.click("Open in Query");
      browser.click("Run");
      browser.sees(".result", "rows");
      assertFits();
      browser.click("Import");
      browser.driver.navigate().refresh();
      browser.sees(".drop", "Drop a file");
      assertFits();
      assertThat(browser.find("html").getDomAttribute("data-theme")).isEqualTo("dark");
    } finally {
      browser.driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  private void assertFits() {
    browser.until(
        "a page no wider than its window",
        () ->
            browser.driver.executeScript(
                "return document.documentElement.scrollWidth <= innerWidth"));
  }
}
