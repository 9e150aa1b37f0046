package dev.freshet.phone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.client.ReportClient;
import dev.freshet.testing.Browser;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.ScriptedSite.Visit;
import dev.freshet.testing.TestEdge;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.WebDriverException;

/** The worker in Chromium, before a real gateway and database. */
class PhoneTest {
    private static final String TAG = "<script src='/_freshet/page.js' defer></script>";
    private static final String COPIES = """
            caches.match('/_freshet/index').then(index => index.json()).then(index => index.copies)""";

    @AutoClose
    private static Browser phone;

    @AutoClose
    private static Scenario shop;

    @AutoClose
    private Airlink link;

    @BeforeAll
    static void start() {
        phone = Browser.phone();
        shop = openShop("", Map.of("freshet.phone.inject", true, "freshet.phone.offline", true));
    }

    @BeforeEach
    void connect() throws IOException {
        link = new Airlink(shop.gateway().port());
        phone.devTools("Network.clearBrowserCookies", Map.of());
    }

    @Test
    void aCommitRenewsItsPageWhileOthersStayLocal() {
        keep(1, 2);
        long downloads = link.requestsFor("/item/");
        assertThat(visit(1)).isEqualTo("phone");
        assertThat(phone.text()).contains("price: 10");
        assertThat(link.requestsFor("/item/")).isEqualTo(downloads);

        phone.eval("document.addEventListener('freshet:stale', () => document.title = 'stale')");
        shop.commit("update product set price = 12 where id = 1");
        phone.until("document.title === 'stale'");

        visit(1);
        assertThat(phone.text()).contains("price: 12");
        assertThat(visit(2)).isEqualTo("phone");
    }

    @Test
    void throughTwoEdgesAPhoneKeepsPagesAndReadsItsOwnWrite() {
        shop.site.page("/raise", "update product set price = 13 where id = 17");
        try (TestEdge edge = new TestEdge(shop.gateway().port(), Map.of());
                TestEdge far = new TestEdge(edge.node.port(), Map.of())) {
            link.leadTo(far.node.port());
            keep(16, 17);
            shop.commit("update product set price = 12 where id = 16");
            far.catchUp(shop);
            killWorker();

            assertThat(visit(16)).isEqualTo("origin");
            assertThat(phone.text()).contains("price: 12");
            assertThat(visit(17)).isEqualTo("phone");

            phone.eval("fetch('/raise', {method: 'POST'}).then(answer => answer.text())");
            visit(17);
            assertThat(phone.text()).contains("price: 13");
        }
    }

    /** In a frame, since a browser freezes whole pages for going back and does not request them again. */
    @Test
    void goingBackShowsNoOldCopyFromTheBrowsersOwnCache() {
        keep(19);
        phone.eval("void (document.body.innerHTML = '<iframe src=/item/18></iframe>')");
        phone.until("frames[0].freshet.source");
        awaitKept(18);
        phone.eval("frames[0].location.href = '/item/19?next'");
        phone.until("frames[0].location.search && frames[0].freshet.source");
        shop.commit("update product set price = 12 where id = 18");
        phone.until(COPIES + ".then(copies => !copies.some(copy => copy.url.endsWith('/item/18')))");

        phone.eval("history.back()");

        assertThat(phone.until("!frames[0].location.search && frames[0].document.body.innerText"))
                .isEqualTo("price: 12");
    }

    @Test
    void aPageThatWasFrozenIsToldThatItHasGone() {
        keep(28);
        visit(27);
        awaitKept(27);
        visit(28);
        shop.commit("update product set price = 12 where id = 27");
        phone.until(COPIES + ".then(copies => !copies.some(copy => copy.url.endsWith('/item/27')))");

        phone.driver().navigate().back();

        phone.until("freshet.stale || document.body.innerText.includes('price: 12')");
    }

    @Test
    void aPageThatIsReadOftenIsFetchedAgainAfterAChange() {
        keep(3);
        visit(3);
        shop.commit("update product set price = 12 where id = 3");
        phone.until("freshet.stale");
        visit(4);
        awaitKept(3);

        assertThat(visit(3)).isEqualTo("phone");
        assertThat(phone.text()).contains("price: 12");
    }

    @Test
    void withReportsBlockedNothingStaleIsShownPastTheBound() throws Exception {
        keep(5);
        link.lose("/_freshet/report");
        shop.commit("update product set price = 12 where id = 5");
        Thread.sleep(ReportClient.TRUST.toMillis());

        assertThat(visit(5)).isEqualTo("origin");
        assertThat(phone.text()).contains("price: 12");
    }

    @Test
    void copiesOutliveTheWorkerButTrustDoesNot() {
        keep(6);
        killWorker();
        assertThat(visit(6)).isEqualTo("phone");

        link.lose("/_freshet/report");
        killWorker();
        assertThat(visit(6)).isEqualTo("gateway");
    }

    @Test
    void aRestartedGatewayVoidsEveryCopy() {
        keep(7);
        shop.stopGateway();
        shop.db.commit("update product set price = 12 where id = 7");
        shop.startGateway();
        killWorker();

        visit(7);
        assertThat(phone.text()).contains("price: 12");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "location.href = '/login'",
                "location.href = '/login?then=redirect'",
                "fetch('/login')",
                "fetch('/login', {method: 'POST'})",
                "document.cookie = 'user=1; path=/'"
            })
    void nobodyWhoIsLoggedInSeesACopyOrLeavesOne(String login) {
        keep(8);
        visit(31);
        phone.eval(login);
        await().until(() -> phone.driver().manage().getCookieNamed("user") != null);

        assertThat(phone.open(link.url("/item/8")).text()).contains("Signed in");
        phone.until(COPIES + ".then(copies => !copies.length)");

        phone.open(link.url("/logout"));
        visit(8);
        assertThat(phone.text()).doesNotContain("Signed in");
        awaitKept(8);
    }

    @Test
    void aLoginThatTheWorkerNeverSawIsFoundByThePoll() {
        keep(9);
        phone.devTools(
                "Network.setCookie", Map.of("name", "user", "value", "1", "url", link.url("/"), "httpOnly", true));
        killWorker();

        assertThat(phone.open(link.url("/item/9")).text()).contains("Signed in");
    }

    @Test
    void aRedirectArrivesAndIsNotKeptUnderItsOwnUrl() {
        keep(10);
        assertThat(phone.eval("fetch('/moved').then(answer => answer.text())").toString())
                .contains("price: ");
        assertThat(phone.eval(COPIES + ".then(copies => copies.map(copy => copy.url))")
                        .toString())
                .doesNotContain("moved");
        assertThat(phone.open(link.url("/moved")).eval("location.pathname")).isEqualTo("/item/10");
    }

    @Test
    void dataIsKeptByVariantAndNeverGivenToARequestWithCredentials() {
        keep(11);
        for (String type : List.of("text/plain", "text/csv", "text/plain")) {
            assertThat(phone.eval("fetch('/data', {headers: {Accept: '" + type + "'}}).then(answer => answer.text())")
                            .toString())
                    .startsWith(type);
            phone.until(COPIES + ".then(copies => copies.some(copy => copy.variant.includes('" + type + "')))");
        }
        assertThat(link.requestsFor("/data")).isEqualTo(2);
        phone.eval("fetch('/data', {headers: {Accept: 'text/csv', Authorization: 'Bearer 1'}})");
        assertThat(link.requestsFor("/data")).isEqualTo(3);
    }

    @Test
    void aFullQuotaCostsOnlyCopies() {
        phone.devTools("Storage.overrideQuotaForOrigin", Map.of("origin", link.url(""), "quotaSize", 150_000));
        keep(12);
        for (int id = 20; id < 26; id++) {
            assertThat(phone.open(link.url("/item/" + id + "?large")).text()).contains("price: 10");
        }
        assertThat(phone.until(COPIES + ".then(copies => copies.at(-1).url.includes('/25') && copies.length)"))
                .isIn(1L, 2L, 3L);
    }

    @Test
    void offlineACopyIsShownAndMarked() {
        keep(13);
        link.lose("/");
        killWorker();

        assertThat(visit(13)).isEqualTo("offline");
        assertThat(phone.eval("document.querySelector('#freshet-offline').textContent")
                        .toString())
                .contains("offline");
    }

    @Test
    void oneScriptTagSufficesAndOfflineCopiesNeedAskingFor() throws Exception {
        try (Scenario plain = openShop(TAG, Map.of())) {
            link.leadTo(plain.gateway().port());
            keep(1);
            link.lose("/");
            killWorker();
            try {
                phone.open(link.url("/item/1"));
            } catch (WebDriverException refused) {
                assertThat(refused).hasMessageContaining("net::ERR");
            }
            assertThat(phone.text()).doesNotContain("price");
        }
    }

    @Test
    void theKillSwitchRemovesTheWorkerAndItsCopies() throws Exception {
        keep(14);
        try (Scenario off = openShop(TAG, Map.of("freshet.phone.enabled", false))) {
            link.leadTo(off.gateway().port());
            killWorker();
            phone.open(link.url("/item/14"));

            phone.until("navigator.serviceWorker.getRegistrations().then(all => !all.length)");
            phone.until("caches.keys().then(names => !names.length)");
        }
    }

    @Test
    void aSitesOwnWorkerIsLeftAlone() {
        phone.open(link.url("/item/15"));
        phone.eval("navigator.serviceWorker.register('/own.js').then(() => caches.open('own')).then(() => true)");

        assertThat(visit(15)).isEqualTo("network");
        assertThat(phone.eval("navigator.serviceWorker.ready.then(own => own.active.scriptURL)"))
                .isEqualTo(link.url("/own.js"));
        assertThat(phone.eval("caches.keys()")).isEqualTo(List.of("own"));
    }

    /** Installs the worker, and visits pages so that it holds them and trusts them. */
    private void keep(int... ids) {
        assertThat(visit(ids[0])).isIn("origin", "gateway");
        for (int id : ids) {
            await().pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .until(() -> visit(id).equals("phone"));
        }
    }

    private void awaitKept(int id) {
        phone.until(COPIES + ".then(copies => copies.some(copy => copy.url.endsWith('/item/" + id + "')))");
    }

    /** Opens a page, and says where it came from. */
    private Object visit(int id) {
        return phone.open(link.url("/item/" + id)).until("freshet.source");
    }

    private static void killWorker() {
        killWorker(phone);
    }

    static void killWorker(Browser phone) {
        phone.open("about:blank");
        phone.devTools("ServiceWorker.enable", Map.of());
        phone.devTools("ServiceWorker.stopAllWorkers", Map.of());
        phone.devTools("ServiceWorker.disable", Map.of());
    }

    private static Scenario openShop(String head, Map<String, ?> settings) {
        Scenario scenario = new Scenario(settings);
        scenario.site
                .page("/item/", visit -> {
                    String price = visit.sql("select price from product where id = " + Integer.parseInt(visit.id()));
                    String who = visit.exchange().getRequestHeaders().containsKey("Cookie") ? "Signed in" : "";
                    String filler = visit.exchange().getRequestURI().getQuery() == null ? "" : " ".repeat(50_000);
                    return html(visit, head, price + who + filler);
                })
                .page("/data", visit -> {
                    visit.header("Vary", "Accept");
                    return visit.exchange().getRequestHeaders().getFirst("Accept")
                            + visit.sql("select name from category");
                })
                .page("/login", visit -> {
                    visit.header("Set-Cookie", "user=1; Path=/; HttpOnly");
                    return visit.exchange().getRequestURI().getQuery() == null
                            ? html(visit, head, "Welcome")
                            : redirect(visit, "/item/8");
                })
                .page("/logout", visit -> {
                    visit.header("Set-Cookie", "user=; Path=/; Max-Age=0");
                    return redirect(visit, "/item/30");
                })
                .page("/moved", visit -> redirect(visit, "/item/10"))
                .page("/own.js", visit -> {
                    visit.header("Content-Type", "text/javascript");
                    return "// The site's own worker.";
                });
        return scenario;
    }

    private static String html(Visit visit, String head, String body) {
        visit.header("Content-Type", "text/html; charset=utf-8");
        return "<!doctype html><head><link rel=icon href=data:,>" + head + "</head><body>" + body;
    }

    private static String redirect(Visit visit, String target) {
        visit.status(302);
        visit.header("Location", target);
        return "";
    }
}
