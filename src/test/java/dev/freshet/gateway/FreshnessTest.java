package dev.freshet.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.CacheManager;
import dev.freshet.cache.FillReason;
import dev.freshet.cache.Purge;
import dev.freshet.report.Stamp;
import dev.freshet.store.CacheDirectory;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.ScriptedSite;
import dev.freshet.testing.Visitor;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FreshnessTest {
    @AutoClose
    private static final Scenario freshet = new Scenario();

    private final ScriptedSite origin = freshet.site;
    private final Visitor client = freshet.client;

    @Test
    void aCommitDropsExactlyItsPageAndAReportSaysSo() {
        String eurl = client.get("/product/1").isStored().header("Freshet-EURL");
        client.get("/product/1").isHit().shows("price: 10");
        freshet.cache("/product/2");

        freshet.commit("update product set price = 12 where id = 1; update product set views = 1 where id = 2");

        assertThat(client.get("/product/1").shows("price: 12").hit()).isFalse();
        client.get("/product/2").isHit();
        client.get("/_freshet/report.json").shows(eurl);
    }

    @Test
    void aPageReadBeforeACommitIsNotKeptAfterIt() {
        var pause = origin.pauseOnceAfterSql("/product/3");
        var slow = client.getAsync("/product/3");
        pause.awaitArrival();

        freshet.commit("update product set price = 12 where id = 3");
        pause.release();

        slow.join().shows("price: 10").isNotCached(FillReason.CHANGED_DURING_RENDER);
        freshet.cache("/product/3").shows("price: 12");
    }

    @Test
    void aCommitToAnotherRowDoesNotSpoilARender() {
        var pause = origin.pauseOnceAfterSql("/product/4");
        var slow = client.getAsync("/product/4");
        pause.awaitArrival();

        freshet.commit("update product set price = 12 where id = 5");
        pause.release();

        slow.join().isStored();
    }

    @Test
    void aPurgeAlsoRefusesTheRendersUnderWay() {
        var pause = origin.pauseOnceAfterSql("/product/6");
        var slow = client.getAsync("/product/6");
        pause.awaitArrival();

        freshet.bean(CacheManager.class)
                .purge(page -> page.resource().url().path().equals("/product/6"));
        pause.release();

        slow.join().isNotCached(FillReason.CHANGED_DURING_RENDER);
    }

    @Test
    void aPurgeOfAnotherUrlRefusesNeitherKindOfResponse() {
        Runnable purge = () -> new Purge(Purge.Kind.URL, null, "/elsewhere").applyTo(freshet.bean(CacheManager.class));
        origin.page("/print.css", visit -> {
            visit.header("Cache-Control", "max-age=3600");
            purge.run();
            return "unchanged";
        });
        var pause = origin.pauseOnceAfterSql("/product/20");
        var slow = client.getAsync("/product/20");
        pause.awaitArrival();

        purge.run();
        pause.release();

        slow.join().isStored();
        client.get("/print.css");
        client.get("/print.css").isHit();
    }

    @Test
    void aPurgeAlsoRefusesAResponseThatItsHeadersWouldCache() {
        origin.page("/site.css", visit -> {
            visit.header("Cache-Control", "max-age=3600");
            freshet.bean(CacheManager.class).purge(page -> page.stamp() == null);
            return "from before the deploy";
        });

        client.get("/site.css").isNotCached(FillReason.CHANGED_DURING_RENDER);
    }

    @Test
    void aReadInsideAnOlderTransactionCountsFromItsStart() throws SQLException {
        try (Connection pooled = freshet.connectThroughTap();
                var statement = pooled.createStatement()) {
            statement.execute("begin isolation level repeatable read; select count(*) from category");
            origin.page("/old", visit -> {
                String id = visit.exchange().getRequestHeaders().getFirst("X-Request-Id");
                try (ResultSet row =
                        statement.executeQuery("select price from product where id = 7 /* " + id + " */")) {
                    row.next();
                    return "price: " + row.getInt(1);
                }
            });
            freshet.commit("update product set price = 12 where id = 7");

            client.get("/old").shows("price: 10").isNotCached(FillReason.CHANGED_DURING_RENDER);
            statement.execute("commit");
            freshet.cache("/old").shows("price: 12");
        }
    }

    @Test
    void aPageThatShowsARolledBackWriteIsNotKept() {
        origin.page("/preview", visit -> {
            visit.sql("begin");
            visit.sql("update product set price = 1 where id = 8");
            return visit.sql("select price from product where id = 8") + visit.sql("rollback");
        });

        client.get("/preview").shows("price: 1\n").isNotCached(FillReason.UNCOMMITTED_WRITE);
    }

    @Test
    void whoeverPostsReadsTheirOwnWrite() {
        origin.page("/raise", "update product set price = price + 1 where id = 9");
        for (int price = 11; price < 30; price++) {
            freshet.cache("/product/9");
            client.post("/raise", "");
            client.get("/product/9").shows("price: " + price);
        }
    }

    @Test
    void theFarSideOfAJoinIsNarrowedAndFollowsItsKey() {
        origin.page(
                "/shelf/", "select c.name from product p join category c on c.id = p.category_id where p.id = {id}");
        freshet.cache("/shelf/10").shows("Tea");

        freshet.commit("update category set name = 'Beans' where id = 2");
        client.get("/shelf/10").isHit();

        freshet.commit("update product set category_id = 2 where id = 10");
        freshet.cache("/shelf/10").shows("Beans");
        freshet.commit("update category set name = 'Roasts' where id = 2");
        client.get("/shelf/10").shows("Roasts");
    }

    @Test
    void pagesShareAJoinsKeysOnlyWhileThoseHold() {
        freshet.commit(
                "insert into category values (7, 'Cups'), (8, 'Pots'); update product set category_id = 7 where id = 77");
        origin.page("/aisle/", "select c.name from product p join category c on c.id = p.category_id where p.id = 77");
        freshet.cache("/aisle/1");
        freshet.cache("/aisle/2");
        freshet.commit("update category set name = 'Jugs' where id = 8");
        client.get("/aisle/2").isHit();
        freshet.commit("update category set name = 'Mugs' where id = 7");
        client.get("/aisle/2").shows("Mugs");
        freshet.cache("/aisle/2");

        freshet.commit("update product set category_id = 8 where id = 77");
        freshet.cache("/aisle/3").shows("Jugs");
        freshet.commit("update category set name = 'Kettles' where id = 8");

        client.get("/aisle/3").shows("Kettles");
    }

    @Test
    void ddlDropsOnlyThePagesThatItConcerns() {
        freshet.commit("create view dear as select id from product where id = 11");
        origin.page("/dear", "select id from dear");
        freshet.cache("/dear");
        freshet.cache("/product/11");

        freshet.commit(
                "create or replace view dear as select id from product where id = 12; create table other (n int)");

        client.get("/dear").shows("id: 12");
        client.get("/product/11").isHit();
    }

    @Test
    void rowsAreStillFollowedAfterTheirSchemaIsRenamed() {
        origin.page("/moved", "select n from newer.t");
        freshet.commit("create schema older; create table older.t (n int); insert into older.t values (1)");
        freshet.commit("alter schema older rename to newer");
        freshet.cache("/moved").shows("n: 1");

        freshet.commit("update newer.t set n = 2");

        client.get("/moved").shows("n: 2");
    }

    @Test
    void aPagesFileIsGoneByTheTimeItsChangeIsApplied() {
        freshet.cache("/product/13");
        freshet.bean(CacheDirectory.class).caughtUp().join();
        Path file =
                freshet.dataDir.resolve("pages/127.0.0.1:" + freshet.gateway().port() + "/product/13!.html");
        assertThat(file).hasContent("price: 10");

        freshet.commit("delete from product where id = 13");
        assertThat(file).doesNotExist();
    }

    @Test
    void aLostSlotEmptiesTheCacheAndHitsResume() {
        String before = freshet.cache("/product/14").header("Freshet-Stamp");

        freshet.commit("""
                select pg_terminate_backend(active_pid, 5000) from pg_replication_slots where database = current_database();
                update product set price = 12 where id = 14""");

        String after = freshet.cache("/product/14").shows("price: 12").header("Freshet-Stamp");
        assertThat(Stamp.parse(after).orElseThrow().epoch())
                .isNotEqualTo(Stamp.parse(before).orElseThrow().epoch());
    }
}
