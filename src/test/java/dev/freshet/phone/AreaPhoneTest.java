package dev.freshet.phone;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.geo.Place;
import dev.freshet.testing.Browser;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A worker with an area in Chromium, before a real gateway and database. Item N is at latitude N, and 50 has no place. */
class AreaPhoneTest {
    private static final String COPIES =
            "caches.match('/_freshet/index').then(index => index.json()).then(index => index.copies)";

    @AutoClose
    private static Browser phone;

    @AutoClose
    private static Scenario shop;

    @AutoClose
    private Airlink link;

    @BeforeAll
    static void start() {
        phone = Browser.phone();
        shop = new Scenario(Map.of(
                "freshet.phone.inject",
                true,
                "freshet.phone.prefetch",
                false,
                "freshet.places.header",
                true,
                "freshet.geo.enabled",
                true));
        shop.site.page("/item/", visit -> {
            int id = Integer.parseInt(visit.id());
            if (id != 50) {
                visit.header(Place.HEADER, id + ",0");
            }
            visit.header("Content-Type", "text/html; charset=utf-8");
            return "<!doctype html><head><link rel=icon href=data:,></head><body>"
                    + visit.sql("select price from product where id = " + id);
        });
    }

    @BeforeEach
    void connect() throws IOException {
        link = new Airlink(shop.gateway().port());
    }

    @Test
    void hearsItsAreaAloneUntilItHasAPageFromElsewhere() {
        moveTo("0,-1,10,1", 1);
        keep(2, 50, 3);
        shop.cache("/item/20");
        shop.cache("/item/21");
        link.requests.clear();

        shop.commit("update product set price = 12 where id in (3, 20, 50)");
        phone.until("freshet.stale");
        awaitGone(50);
        killWorker();
        assertThat(visit(2)).isEqualTo("phone");
        visit(3);
        assertThat(phone.text()).contains("price: 12");
        assertThat(link.requestsFor("/_freshet/area/report")).isPositive();
        assertThat(link.requestsFor("/_freshet/report")).isZero();

        keep(20);
        shop.commit("update product set price = 12 where id = 21");
        killWorker();
        assertThat(visit(20)).isEqualTo("phone");
        shop.commit("update product set price = 13 where id = 20");
        phone.until("freshet.stale");
        awaitGone(20);

        killWorker();
        link.requests.clear();
        assertThat(visit(2)).isEqualTo("phone");
        assertThat(link.requestsFor("/_freshet/report")).isZero();
    }

    @Test
    void throughAnEdgeItPollsForItsArea() {
        try (TestEdge edge = new TestEdge(shop.gateway().port(), Map.of())) {
            link.leadTo(edge.node.port());
            moveTo("30,-1,40,1", 31);
            keep(32, 33);
            shop.commit("update product set price = 12 where id = 32");
            edge.catchUp(shop);
            killWorker();
            link.requests.clear();

            assertThat(visit(33)).isEqualTo("phone");
            visit(32);
            assertThat(phone.text()).contains("price: 12");
            assertThat(link.requestsFor("/_freshet/report")).isZero();
        }
    }

    /** Installs the worker without an area, has it keep a page, and then names one. */
    private void moveTo(String area, int id) {
        phone.open(link.url("/item/" + id)).until("navigator.serviceWorker.controller");
        keep(id);
        phone.eval("document.documentElement.dataset.freshetArea = '" + area + "'");
        phone.until("navigator.serviceWorker.controller.scriptURL.includes('area=')");
        assertThat(visit(id)).isEqualTo("phone");
    }

    private void keep(int... ids) {
        for (int id : ids) {
            shop.cache("/item/" + id);
            visit(id);
            phone.until(holds(id));
        }
    }

    private static void awaitGone(int id) {
        phone.until(holds(id) + ".then(held => !held)");
    }

    private static String holds(int id) {
        return COPIES + ".then(copies => copies.some(copy => copy.url.endsWith('/item/" + id + "')))";
    }

    /** Opens a page, and says where it came from. */
    private Object visit(int id) {
        return phone.open(link.url("/item/" + id)).until("freshet.source");
    }

    private static void killWorker() {
        PhoneTest.killWorker(phone);
    }
}
