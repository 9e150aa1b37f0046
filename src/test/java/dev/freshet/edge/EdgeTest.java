package dev.freshet.edge;

import static dev.freshet.testing.TestEdge.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.http.HttpReason;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import dev.freshet.testing.Visitor;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A gateway, an edge before it, and a second edge before that. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EdgeTest {
    @AutoClose
    final Scenario shop = new Scenario();

    @AutoClose
    final TestEdge edge = new TestEdge(shop.gateway().port(), Map.of());

    @AutoClose
    final TestEdge far = new TestEdge(edge.node.port(), Map.of());

    @Test
    void aCommitDropsItsPageAlongTheChainAndNoOther() {
        far.cache("/product/1").shows("price: 10");
        far.cache("/product/2");

        shop.commit("update product set price = 11 where id = 1");
        far.catchUp(shop);

        Visitor.Reply fresh = far.client.get("/product/1").isStored().shows("price: 11");
        assertThat(fresh.header("Cache-Status").split(",", -1)).hasSize(3);
        far.client.get("/product/2").isHit();
    }

    @Test
    void whoeverPostsReadsTheirOwnWrite() {
        shop.site.page("/raise/", "update product set price = price + 1 where id = {id}");
        for (int price = 11; price <= 15; price++) {
            far.cache("/product/3");
            far.client.post("/raise/3", "").hasStatus(200);
            far.client.get("/product/3").shows("price: " + price);
        }
    }

    @Test
    void aWriteShowsEvenIfItsAnswerBrokeOff() {
        shop.site.page("/broken/", visit -> {
            visit.sql("update product set price = 99 where id = 4");
            visit.exchange().sendResponseHeaders(200, 100);
            visit.exchange().close();
            return "";
        });
        far.cache("/product/4");

        far.client.post("/broken/4", "").hasStatus(502);

        far.client.get("/product/4").shows("price: 99");
    }

    @Test
    void personalRequestsNeitherReadNorFill() {
        edge.cache("/product/5");
        edge.client.get("/product/5", "Cookie", "session=1").isNotCached(HttpReason.COOKIE);
        edge.client.get("/product/6", "Authorization", "Bearer x").isNotCached(HttpReason.AUTHORIZATION);
        assertThat(edge.client.get("/product/6").hit()).isFalse();
    }

    @Test
    void whatTheGatewayCannotTrackIsNotKept() {
        shop.site.page("/lucky", "select price, random() from product where id = 7");
        edge.client.get("/lucky");
        edge.client.get("/lucky").isNotCached(HttpReason.NOT_STORED_UPSTREAM);
    }

    @Test
    void aRelayedReportSaysHowOldItIs() {
        Visitor.Reply report =
                far.client.get("/_freshet/report?coding=compact&nonce=n1").hasStatus(200);
        assertThat(report.header("Freshet-Nonce")).isEqualTo("n1");
        assertThat(Long.parseLong(report.header("Freshet-Age-Ms"))).isBetween(1L, 5_000L);
        assertThat(Long.parseLong(report.header("Age"))).isPositive();
    }

    @Test
    void withoutASecretNobodyRegisters() {
        shop.client.post("/_freshet/edge/poll", "{}").hasStatus(404);
        assertThat(shop.admin.get("/api/edges").hasStatus(200).body()).isEqualTo("[]");
    }

    @Test
    void phonesGetTheirScriptsFromAnEdge() {
        far.client.get("/_freshet/worker.js").hasStatus(200);
    }

    @Test
    void anUnconfirmedWriteAndARestartVoidTheCopiesAndHitsComeBack() {
        far.cache("/product/8");

        shop.stopGateway();
        shop.db.commit("update product set price = 12 where id = 8");
        far.client.post("/anything", "").hasStatus(502);
        far.client.get("/product/8").hasStatus(502);
        shop.startGateway();
        far.catchUp(shop);

        far.client.get("/product/8").shows("price: 12");
        eventually(() -> far.client.get("/product/8").hit());
    }
}
