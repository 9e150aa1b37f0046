package dev.freshet.testing;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium with an empty profile. Without it on PATH a test is skipped, unless {@code CI} is set. */
public final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private final ChromeDriver driver;

    private Browser(ChromeOptions options) {
        options.setBinary(onPath("chromium", "chromium-browser", "google-chrome"));
        options.addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--no-proxy-server",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
        driver.manage().timeouts().pageLoadTimeout(PATIENCE).scriptTimeout(PATIENCE);
    }

    public static Browser phone() {
        Map<String, Object> screen = Map.of("width", 390, "height", 844, "pixelRatio", 2.0, "touch", true);
        return new Browser(
                new ChromeOptions().setExperimentalOption("mobileEmulation", Map.of("deviceMetrics", screen)));
    }

    public static Browser desktop() {
        return new Browser(new ChromeOptions().addArguments("--window-size=1280,900"));
    }

    public ChromeDriver driver() {
        return driver;
    }

    public Browser open(Object url) {
        driver.get(url.toString());
        return this;
    }

    /** The page's visible text. */
    public String text() {
        return driver.findElement(By.tagName("body")).getText();
    }

    public Browser click(String selector) {
        driver.findElement(By.cssSelector(selector)).click();
        return this;
    }

    /** The value of a JavaScript expression; of a promise, what it resolves to. */
    public Object eval(String expression) {
        return driver.executeScript("return " + expression);
    }

    /** Waits until an expression is truthy, and returns its value. */
    public Object until(String expression) {
        return await(expression)
                .atMost(PATIENCE)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(25))
                .ignoreExceptions()
                .until(
                        () -> eval("Promise.resolve(" + expression + ").then(value => value || null)"),
                        Objects::nonNull);
    }

    /** Sends a command of the DevTools protocol. */
    public Map<String, Object> devTools(String command, Map<String, Object> parameters) {
        return driver.executeCdpCommand(command, parameters);
    }

    public void screenshot(Path png) throws IOException {
        Files.write(png, driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }

    private static File onPath(String... names) {
        Optional<File> found = Stream.of(names)
                .flatMap(name -> Splitter.on(File.pathSeparator)
                        .splitToStream(System.getenv("PATH"))
                        .map(directory -> new File(directory, name)))
                .filter(File::canExecute)
                .findFirst();
        String missing = names[0] + " is not on PATH";
        assumeTrue(found.isPresent() || System.getenv("CI") != null, missing);
        return found.orElseThrow(() -> new IllegalStateException(missing));
    }
}
