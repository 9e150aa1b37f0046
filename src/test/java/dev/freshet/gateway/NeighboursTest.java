package dev.freshet.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.attribution.Attribution;
import dev.freshet.footprint.SqlReason;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.ScriptedSite;
import dev.freshet.testing.Visitor;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Renders among other requests and workers, on a real tap. */
class NeighboursTest {
    private static final String POLL = "select id from category where id = 0 for update skip locked";

    @AutoClose
    private static final Scenario freshet = new Scenario(Map.of(
            "freshet.audit.enabled", true,
            "freshet.audit.interval", "1h",
            "freshet.ignore-connections.applications[0]", "mailer*"));

    private final ScriptedSite origin = freshet.site;
    private final Visitor client = freshet.client;

    @BeforeEach
    void proveTheRoute() {
        origin.tagSql(true);
        freshet.cache("/product/100");
        origin.tagSql(false);
    }

    private static void run(Connection connection, String sql) {
        try (var statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private Visitor.Reply getWhile(String target, Runnable meanwhile) {
        var pause = origin.pauseOnceAfterSql(target);
        var reply = client.getAsync(target);
        pause.awaitArrival();
        meanwhile.run();
        pause.release();
        return reply.join();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aPageThatWaitsForAnothersRunningStatementDependsOnIt(int category) throws Exception {
        origin.tagSql(category == 1);
        var shared = new CompletableFuture<String>();
        var waiting = new CountDownLatch(1);
        origin.page("/loads", visit -> {
            shared.complete(visit.sql("select name from category where id = " + category));
            return "";
        });
        String page = "/product/" + (50 + category);
        origin.page(page, visit -> {
            String price = visit.sql("select price from product where id = 50");
            waiting.countDown();
            return price + shared.get(20, TimeUnit.SECONDS);
        });
        try (Connection lock = freshet.db.connect()) {
            run(lock, "begin; lock table category");
            var first = client.getAsync("/loads");
            await().until(() -> {
                try (var statement = lock.createStatement();
                        var rows = statement.executeQuery(
                                "select 1 from pg_locks where not granted and relation = 'category'::regclass")) {
                    return rows.next();
                }
            });
            var second = client.getAsync(page);
            waiting.await();
            run(lock, "commit");
            first.join();
            second.join().isStored();
        }

        freshet.commit("update category set name = 'Cocoa' where id = " + category);
        assertThat(client.get(page).hit()).isFalse();
    }

    @Test
    void aSecondLookFreesAPageOfItsNeighboursRead() {
        Runnable neighbour = () -> client.get("/product/61", "Cookie", "session=1");
        neighbour.run();
        getWhile("/product/60", neighbour).isStored();

        await().until(() ->
                freshet.admin.get("/api/page?url=/product/60").body().split("\"table\"", -1).length == 2);
        freshet.commit("update product set price = 11 where id = 61");
        client.get("/product/60").isHit();
        freshet.commit("update product set price = 12 where id = 60");
        client.get("/product/60").shows("price: 12");
    }

    @Test
    void aRefusalNamesTheStatementAndItsConnectionWhichCanThenBeLeftOut() throws SQLException {
        try (Connection worker = freshet.connectThroughTap()) {
            run(worker, "set application_name = 'billing'");
            getWhile("/product/70", () -> run(worker, "select random()")).isNotCached(SqlReason.VOLATILE_SQL);
            assertThat(freshet.admin.get("/api/page?url=/product/70").body())
                    .containsPattern(
                            "\"refusing\":\\{\"sql\":\"select random \\(\\)\",\"connection\":\"[^\"]*application billing, from 127.0.0.1");

            run(worker, "set application_name = 'mailer 2'");
            getWhile("/product/71", () -> run(worker, "select random()")).isStored();
        }
    }

    /** The page ends once the worker has polled again, or is being held; so no render misses it by chance. */
    @Test
    void aPageSlowerThanAPollerIsCachedAfterATrial() throws Exception {
        var polls = new Semaphore(0);
        origin.page("/slow/", visit -> {
            polls.drainPermits();
            boolean unused = polls.tryAcquire(4, 300, TimeUnit.MILLISECONDS);
            return visit.sql("select price from product where id = " + visit.id());
        });
        var worker = Executors.newSingleThreadScheduledExecutor();
        try (Connection connection = freshet.connectThroughTap()) {
            connection.setAutoCommit(false);
            var polling = worker.scheduleWithFixedDelay(
                    () -> {
                        run(connection, POLL);
                        run(connection, "commit");
                        polls.release();
                    },
                    0,
                    50,
                    TimeUnit.MILLISECONDS);
            polls.acquire(30);
            var next = new AtomicInteger(1_000);

            await().atMost(Duration.ofSeconds(60))
                    .until(() -> client.get("/slow/" + next.incrementAndGet())
                            .cacheStatus()
                            .endsWith("stored"));
            assertThat(freshet.bean(Attribution.class).trials().count()).isPositive();
            assertThat(freshet.admin.get("/api/page?url=/slow/" + next.get()).body())
                    .contains("\"evidence\":\"poller\"");
            assertThat(polling.isDone()).isFalse();
        } finally {
            worker.shutdownNow();
        }
    }
}
