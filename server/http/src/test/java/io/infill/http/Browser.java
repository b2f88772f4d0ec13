package io.infill.http;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/**
 * Headless Chromium, which can reach only loopback. Every look at the page waits for what it wants.
 */
final class Browser implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  final ChromeDriver driver;

  /** Skips the test, and says so, where Chromium or its driver is not on the PATH. */
  Browser(Path downloads) {
    Optional<File> browser = onPath("chromium").or(() -> onPath("google-chrome"));
    Optional<File> helper = onPath("chromedriver");
    if (browser.isEmpty() || helper.isEmpty()) {
      String why =
          "The console's browser tests are skipped: chromium and chromedriver are not on the PATH";
      System.err.println(why);
      assumeTrue(false, why);
    }
    ChromeOptions options = new ChromeOptions().setBinary(browser.orElseThrow());
    options.addArguments(
        "--headless",
        "--window-size=1400,1000",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-extensions",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "credentials_enable_service",
            false,
            "profile.password_manager_leak_detection",
            false));
    // With both programs named, Selenium looks for none and downloads none.
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(helper.orElseThrow()).build(),
            options);
  }

  private static Optional<File> onPath(String program) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst();
  }

  /** Tries until something gives neither null nor false. An element may be replaced meanwhile. */
  <T> T until(String what, Supplier<T> attempt) {
    long start = System.nanoTime();
    WebDriverException last = null;
    while (System.nanoTime() - start < PATIENCE.toNanos()) {
      try {
        T result = attempt.get();
        if (result != null && !result.equals(false)) {
          return result;
        }
      } catch (WebDriverException e) {
        last = e;
      }
      LockSupport.parkNanos(20_000_000);
    }
    throw new AssertionError(
        "Waited in vain for "
            + what
            + " at "
            + driver.getCurrentUrl()
            + ":\n"
            + text("body")
            + errors(),
        last);
  }

  WebElement find(String selector) {
    return until(selector, () -> driver.findElement(By.cssSelector(selector)));
  }

  String text(String selector) {
    return (String)
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map((each) => each.innerText).join('\\n')",
            selector);
  }

  /** Waits until some elements show a text, and nothing is loading. */
  void sees(String selector, String text) {
    until(
        text + " in " + selector,
        () -> text(selector).contains(text) && count("[aria-busy=true]") == 0);
  }

  void isAt(String part) {
    until(part + " in the address", () -> String.valueOf(driver.getCurrentUrl()).contains(part));
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  /** Clicks the button, link or label with a text. */
  void click(String text) {
    By target =
        By.xpath("//*[self::button or self::a or self::label][normalize-space()='" + text + "']");
    until(
        text,
        () -> {
          driver.findElement(target).click();
          return true;
        });
  }

  /** Types at whatever has the focus. */
  void press(CharSequence... keys) {
    driver.switchTo().activeElement().sendKeys(keys);
  }

  /** Returns how many pixels of the chart have a colour of the theme. */
  long pixels(String colour) {
    String script =
        """
        const canvas = document.querySelector('.uplot canvas');
        const wanted = parseInt(getComputedStyle(document.body).getPropertyValue(arguments[0]).slice(1), 16);
        const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const near = (at, shift) => Math.abs(data[at] - ((wanted >> shift) & 255)) < 12;
        let count = 0;
        for (let at = 0; at < data.length; at += 4) count += near(at, 16) && near(at + 1, 8) && near(at + 2, 0) && data[at + 3] > 200;
        return count;
        """;
    return (Long) driver.executeScript(script, colour);
  }

  /** Returns the errors of scripts and of the security policy since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(
            message ->
                !message.contains("Failed to load resource")
                    && !message.contains("willReadFrequently"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
