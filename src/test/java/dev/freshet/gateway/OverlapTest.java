package dev.freshet.gateway;

import dev.freshet.cache.FillReason;
import dev.freshet.footprint.SqlReason;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.ScriptedSite;
import dev.freshet.testing.Visitor;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A site that tags none of its SQL, behind a strict gateway. */
class OverlapTest {
    @AutoClose
    private static final Scenario freshet = new Scenario(Map.of(
            "freshet.consistency",
            "strict",
            "freshet.rules[0].path",
            "/ruled",
            "freshet.rules[0].ignore-cache-control",
            "max-age"));

    private final ScriptedSite origin = freshet.site;
    private final Visitor client = freshet.client;

    @BeforeEach
    void untagged() {
        origin.tagSql(false);
    }

    @Test
    void aRouteIsTrackedFromItsSecondLoneRenderUntilOneRunsNoSql() {
        origin.page(
                "/item/",
                visit -> visit.id().equals("0")
                        ? "static"
                        : visit.sql("select price from product where id = " + visit.id()));

        client.get("/item/1").isNotCached(FillReason.ROUTE_UNPROVEN);
        client.get("/item/2").isStored();
        client.get("/item/0");
        client.get("/item/3").isNotCached(FillReason.ROUTE_UNPROVEN);
    }

    @Test
    void aPageThatOnlyOverlapsAnothersSqlIsNeverTracked() {
        origin.page("/clock", visit -> "noon");
        for (int round = 0; round < 3; round++) {
            var pause = origin.pauseOnceAfterSql("/clock");
            var clock = client.getAsync("/clock");
            pause.awaitArrival();
            client.get("/product/" + (20 + round));
            pause.release();

            clock.join().isNotCached(FillReason.ROUTE_UNPROVEN);
        }
    }

    @Test
    void theOriginsLifetimeDoesNotKeepAFirstRenderOutOfACommitsReach() {
        origin.page("/feed", lasting("select price from product where id = 40"));

        client.get("/feed").isNotCached(FillReason.ROUTE_UNPROVEN);
        freshet.cache("/feed");
        freshet.commit("update product set price = 12 where id = 40");
        client.get("/feed").shows("price: 12");
    }

    @Test
    void anUntrackablePageIsKeptForTheOriginsLifetimeUnlessARuleIgnoresThat() {
        origin.page("/lucky", lasting("select random()")).page("/ruled", lasting("select random()"));

        client.get("/lucky").isStored();
        client.get("/ruled").isNotCached(SqlReason.VOLATILE_SQL);
    }

    private static ScriptedSite.Handler lasting(String sql) {
        return visit -> {
            visit.header("Cache-Control", "public, max-age=600");
            return visit.sql(sql);
        };
    }

    @Test
    void noStrictReadMissesAnAcknowledgedCommit() {
        for (int price = 11; price < 40; price++) {
            freshet.cache("/product/30");
            freshet.db.commit("update product set price = " + price + " where id = 30");
            client.get("/product/30").shows("price: " + price);
        }
    }
}
