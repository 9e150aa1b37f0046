package dev.freshet.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.change.ChangeFeed;
import dev.freshet.testing.Browser;
import dev.freshet.testing.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** One operator's day in Chromium, from an empty dashboard to a full one. Screenshots go to target/screenshots. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DashboardTest {
    static final String TOKEN = "a-token-for-tests";

    @AutoClose
    static Scenario shop;

    @AutoClose
    static Browser browser;

    @BeforeAll
    static void start() {
        browser = Browser.desktop();
        shop = new Scenario(Map.of(
                "freshet.admin.token",
                TOKEN,
                "freshet.history.durable",
                true,
                "freshet.audit.enabled",
                true,
                "freshet.audit.interval",
                "100ms"));
        browser.open(shop.admin.url("/").replace("//", "//operator:" + TOKEN + "@"));
        shows("Hit ratio");
    }

    static void open(String view) {
        browser.open(shop.admin.url("/#/" + view));
    }

    static void shows(String... texts) {
        await().atMost(Duration.ofSeconds(60))
                .pollInSameThread()
                .untilAsserted(() -> assertThat(browser.text()).contains(texts));
    }

    static void press(CharSequence... keys) {
        new Actions(browser.driver()).sendKeys(keys).perform();
    }

    static void tabTo(String selector) {
        for (int tabs = 0;
                !browser.eval("document.activeElement.matches('" + selector + "')")
                        .equals(true);
                tabs++) {
            assertThat(tabs).as("tabs on the way to " + selector).isLessThan(20);
            press(Keys.TAB);
        }
    }

    static void emulate(int width, String theme) {
        browser.devTools(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        browser.devTools(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", theme))));
        browser.until("getComputedStyle(document.documentElement).colorScheme === '" + theme + "'");
    }

    /** The view fits a phone in the dark, and a desktop in the light. */
    static void fitsEveryScreen(String name) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "screenshots"));
        for (int width : List.of(360, 1280)) {
            emulate(width, width == 360 ? "dark" : "light");
            browser.until("document.documentElement.scrollWidth <= innerWidth");
            browser.screenshot(folder.resolve(name + "-" + width + ".png"));
        }
    }

    @Test
    @Order(1)
    void whileEmptyEveryViewSaysSoAndHasItsKey() throws IOException {
        List<String> views = List.of(
                "no drop yet",
                "Nothing has been dropped yet",
                "No request has gone uncached",
                "Purge many pages",
                "No edge has registered",
                "No stale page has been found");
        for (int key = 1; key <= views.size(); key++) {
            press(String.valueOf(key));
            shows(views.get(key - 1));
            fitsEveryScreen("empty-" + key);
        }
        assertThat(
                        browser.eval(
                                "performance.getEntriesByType('resource').every(file => new URL(file.name).origin === location.origin)"))
                .isEqualTo(true);
    }

    @Test
    @Order(2)
    void aCommitAppearsWithItsWholeChain() throws IOException {
        shop.cache("/product/1");
        open("drops");
        shows("Nothing has been dropped yet");

        long start = System.nanoTime();
        shop.db.commit("update product set price = 11 where id = 1");
        browser.until("document.querySelector('.drop') !== null");
        System.out.println("From commit to screen: " + (System.nanoTime() - start) / 1_000_000 + " ms");
        tabTo("summary");
        press(Keys.ENTER);

        assertThat(browser.driver().findElement(By.className("chain")).getText())
                .containsSubsequence(
                        shop.db
                                .rows("select xmin from product where id = 1")
                                .get(0)
                                .get(0),
                        "update of public.product",
                        "price",
                        "from product where id = ?",
                        "/product/1",
                        "IR ");
        fitsEveryScreen("chain");
    }

    @Test
    @Order(3)
    void aPageIsFoundAndPurgedByKeyboard() throws IOException {
        shop.cache("/product/2");
        press("4");
        shows("Purge many pages");
        press("/", "/product/2", Keys.ENTER);
        shows("/product/2!.html", "from product where id = ?", "It carried the request's id.");
        assertThat(browser.text()).containsPattern("Lifetime left\\s+(1 h|[56]\\d[.\\d]* min)");
        fitsEveryScreen("page");

        tabTo("#purge");
        press(Keys.ENTER);

        shows("Purged 1 page.", "not in the cache", "An operator purged it.");
        assertThat(shop.client.get("/product/2").hit()).isFalse();
    }

    @Test
    @Order(4)
    void aPageThatChangedThroughAFileIsCaughtAndItsMarkupStaysText() throws IOException {
        Path notice = Files.writeString(shop.dataDir.resolve("notice.txt"), "<b>open</b> today");
        shop.site.page(
                "/notice", visit -> visit.sql("select name as \"<b>\" from category") + Files.readString(notice));
        shop.cache("/notice");
        Files.writeString(notice, "<b>closed</b> today");

        open("trust");

        shows("/notice", "<b>open</b> today", "<b>closed</b> today");
        assertThat(browser.eval("document.querySelector('main b')")).isNull();
        fitsEveryScreen("trust");
    }

    @Test
    @Order(5)
    void anUncachedRouteComesWithItsRule() throws IOException {
        shop.client.get("/product/3", "Cookie", "theme=dark");
        open("uncached");
        shows("/product/{id}", "ignore-cookies: ['theme']", "public.product");
        fitsEveryScreen("uncached");

        shop.site.page("/lucky", "select random()");
        shop.client.get("/lucky");
        open("page?url=/lucky");
        shows("The statement that kept it out", "select random ()", "from 127.0.0.1");
        fitsEveryScreen("refused");
    }

    @Test
    @Order(6)
    void aBannerSaysWhenCachingIsSuspendedAndWhatToDo() throws IOException {
        open("overview");
        shop.bean(ChangeFeed.class).close();
        shows("Caching is suspended.", "Caching resumes by itself.");
        browser.until("/of \\d+ requests/.test(document.body.innerText)");
        fitsEveryScreen("suspended");
    }

    @Test
    @Order(7)
    void theHistorySurvivesARestartAndCopesWithAHundredThousandDrops() throws Exception {
        shop.stopGateway();
        shows("Not connected.");
        try (Connection h2 = DriverManager.getConnection("jdbc:h2:file:" + shop.dataDir.resolve("history"), "", "");
                var statement = h2.createStatement()) {
            statement.execute("""
                    insert into "freshet_history".page_drop
                    select x, dropped_at, eurl, cause, replace(words, '/product/1', '/old/' || x || '/'),
                           replace(replace(chain, '/product/1', '/old/' || x || '/'), '"id":' || id, '"id":' || x)
                    from "freshet_history".page_drop, system_range(1, 99990) where cause = 'row-changed'""");
        }
        shop.startGateway();

        open("drops");
        shows("/product/1", "/old/99990/");
        fitsEveryScreen("full");
        browser.click("#older");
        shows("/old/99850/");
        open("drops?q=/old/7/");
        browser.until("document.querySelectorAll('.drop').length === 1");
        shows("/old/7/");
    }
}
