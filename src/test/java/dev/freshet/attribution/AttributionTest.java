package dev.freshet.attribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.cache.Render;
import dev.freshet.capture.Observation;
import dev.freshet.capture.Sender;
import dev.freshet.capture.session.CaptureReason;
import dev.freshet.testing.Pages;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One story for each rule. The page {@code /item/1} reads row 1, and its route is proven. */
class AttributionTest {
    private static final String PAGE = "/item/1";
    private static final String OWN = "select * from item where id = 1";
    private static final String SESSION = "select * from session where id = 7";
    private static final String POLL = "select 1 from job for update skip locked";

    private final PlayedGateway gateway = new PlayedGateway();
    private final Sender pool = Sender.opened("site", "");
    private final Sender worker = Sender.opened("worker", "10.0.0.7");

    @BeforeEach
    void proveTheRouteAndShowTheSessionQuery() {
        Render first = gateway.fill("/item/99");
        gateway.run(pool, "select * from item where id = 99", first.id());
        assertThat(gateway.finish(first, "")).isEqualTo("stored");
        signedIn(SESSION);
    }

    private void signedIn(String sql) {
        try (Render account = gateway.pass("/account")) {
            gateway.run(Sender.opened("site", ""), sql);
        }
    }

    private String render(String target, String body, Runnable meanwhile, String... own) {
        gateway.clock.advance(Duration.ofMillis(500));
        Render render = gateway.fill(target);
        List.of(own).forEach(sql -> gateway.run(pool, sql));
        meanwhile.run();
        gateway.clock.advance(Duration.ofMillis(100));
        return gateway.finish(render, body);
    }

    private void letPoll(Sender connection, String sql) {
        for (int poll = 0; poll < 12; poll++) {
            gateway.clock.advance(Duration.ofMillis(100));
            gateway.run(connection, sql);
        }
    }

    private List<String> account(String target) {
        return gateway.accounts.of(Pages.resource(target)).orElseThrow().statements().stream()
                .map(line -> line.whose() + " " + line.evidence())
                .toList();
    }

    @Test
    void aNeighboursReadCountsUntilTheSamePageIsMadeWithoutIt() {
        render(PAGE, "tea", () -> signedIn(SESSION), OWN);
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 7);

        render(PAGE, "tea", () -> signedIn("select * from session where id = 8"), OWN);
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1);
        assertThat(account(PAGE)).containsExactly("own alone", "neighbour not-needed");
    }

    @Test
    void aCommitToASharedReadEndsTheComparison() {
        render(PAGE, "tea", () -> signedIn("select * from session where id = 8"), OWN);
        gateway.announce(1);

        render(PAGE, "tea", () -> signedIn(SESSION), OWN);
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 7);
    }

    @Test
    void soDoAnotherBodyAndAPurge() {
        render(PAGE, "tea", () -> signedIn("select * from session where id = 8"), OWN);
        render(PAGE, "coffee", () -> signedIn(SESSION), OWN);
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 7);

        gateway.manager.purgeAll();
        render(PAGE, "coffee", () -> signedIn("select * from session where id = 8"), OWN);
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 8);
    }

    @Test
    void aKindOfStatementThatADeployBroughtIsNotClearedByAnOlderRender() {
        render(PAGE, "tea", () -> signedIn(SESSION), OWN);
        String banner = "select * from banner where id = 5";
        signedIn(banner);

        render(PAGE, "tea", () -> signedIn(banner), OWN);
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 5);
    }

    @Test
    void aReadThatTheSiteRemembersStaysUntilItsRowChanges() {
        render(PAGE, "tea", () -> signedIn(SESSION), OWN, "select * from menu where id = 3");

        render(PAGE, "tea", () -> {}, OWN);
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 3);

        gateway.announce(3);
        render(PAGE, "tea", () -> {}, OWN);
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1);
    }

    @Test
    void aValueFromTheSitesClockDoesNotMakeAnotherStatement() {
        String events = "select * from event where id = 4 and starts >= '2026-03-01 12:00:0%d'";
        signedIn(events.formatted(0));
        try (Render neighbour = gateway.pass("/account")) {
            render(PAGE, "tea", () -> {}, OWN, events.formatted(1));
            render(PAGE, "tea", () -> {}, OWN, events.formatted(2));
        }
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 4);
    }

    @Test
    void aBatchWithOtherRequestsKeysStaysThePagesOwn() {
        String authors = "select * from author where id = 4 and key in (%s)";
        signedIn(authors.formatted("50"));
        try (Render neighbour = gateway.pass("/account")) {
            render(PAGE, "tea", () -> {}, OWN, authors.formatted("10, 11"));
            render(PAGE, "tea", () -> {}, OWN, authors.formatted("12, 10"));
            Render again = gateway.fill(PAGE);
            gateway.run(pool, OWN);
            gateway.run(pool, authors.formatted("10"));
            again.compareWith(gateway.stored(PAGE).orElseThrow(), PlayedGateway.likeness("tea"));
        }
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 4);
    }

    @Test
    void aPagesOwnRunIsNoPollWhileTheWorkersHaveAPoolOfTheirOwn() {
        List<Sender> workers =
                IntStream.range(0, 5).mapToObj(n -> Sender.opened("worker", "")).toList();
        Random random = new Random(1);
        for (int poll = 0; poll < 60; poll++) {
            gateway.clock.advance(Duration.ofMillis(100));
            gateway.run(workers.get(random.nextInt(5)), POLL);
        }
        render("/item/2", "cup", () -> {}, "select * from item where id = 2");

        for (int render = 0; render < 4; render++) {
            assertThat(render(PAGE, "tea", () -> {}, OWN, POLL)).isEqualTo("volatile-sql");
        }
    }

    @Test
    void aJobThatStartsAfterALongQuietProvesNoRoute() {
        gateway.clock.advance(Duration.ofSeconds(50));
        for (int render = 0; render < 5; render++) {
            String job = "select * from report where id = " + (40 + render);
            Render clock = gateway.fill("/clock");
            gateway.run(worker, job);
            gateway.clock.advance(Duration.ofMillis(50));
            assertThat(gateway.finish(clock, "noon")).isNotEqualTo("stored");
            gateway.clock.advance(Duration.ofMillis(30));
            gateway.run(worker, job);
            gateway.clock.advance(Duration.ofMillis(30));
        }
    }

    @Test
    void aReadOfARoutesFirstRenderStaysIfTheSiteRemembersIt() {
        render("/about", "us", () -> {}, "select * from text where id = 2", "select * from menu where id = 3");
        render("/about", "us", () -> {}, "select * from text where id = 2");

        assertThat(gateway.rowsOf("/about")).containsExactly(2, 3);
    }

    @Test
    void aRenderWithAnUnreadableStatementIsNoWitness() {
        Runnable unreadable =
                () -> gateway.attribution.observe(new Observation.Unreadable(CaptureReason.STATEMENT_TOO_LONG, ""));
        try (Render neighbour = gateway.pass("/account")) {
            assertThat(render(PAGE, "tea", unreadable, OWN)).isEqualTo("statement-too-long");
            render(PAGE, "tea", () -> {}, OWN, SESSION);
        }
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 7);
    }

    @Test
    void aSecondLookNarrowsAStoredPage() {
        render(PAGE, "tea", () -> signedIn(SESSION), OWN);

        Render again = gateway.fill(PAGE);
        gateway.run(pool, OWN);
        again.compareWith(gateway.stored(PAGE).orElseThrow(), PlayedGateway.likeness("tea"));
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1);
    }

    @Test
    void aPollerIsClearedForARouteThatHasFinishedWithoutIt() {
        letPoll(worker, POLL);
        assertThat(render(PAGE, "tea", () -> gateway.run(worker, POLL), OWN)).isEqualTo("volatile-sql");
        assertThat(gateway.accounts.of(Pages.resource(PAGE)).orElseThrow().refusing())
                .extracting(Accounts.Line::sql, Accounts.Line::connection)
                .containsExactly("select ? from job for update skip locked", worker.describe());

        render("/item/2", "cup", () -> {}, "select * from item where id = 2");
        assertThat(render("/item/3", "pot", () -> gateway.run(worker, POLL), "select * from item where id = 3"))
                .isEqualTo("stored");
        assertThat(account("/item/3")).contains("neighbour poller");
        assertThat(render("/item/4", "jug", () -> {}, "select * from item where id = 4", POLL))
                .isEqualTo("volatile-sql");
    }

    @Test
    void aMonitoredPageIsNotClearedOfItsOwnRead() {
        letPoll(worker, OWN);
        render("/item/2", "cup", () -> {}, "select * from item where id = 2");
        gateway.announce(1);

        render(PAGE, "tea", () -> gateway.run(worker, OWN), "select * from menu where id = 3");
        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 3);
    }

    @Test
    void aTrialHoldsOnlyThePollerAndItsRenderIsNotStored() {
        letPoll(worker, POLL);
        for (int render = 0; render < Pollers.RENDERS_BEFORE_TRIAL; render++) {
            assertThat(gateway.attribution.trials().open(Pages.resource(PAGE))).isNull();
            render(PAGE, "tea", () -> letPoll(worker, POLL), OWN);
        }

        Trials.Trial trial = gateway.attribution.trials().open(Pages.resource(PAGE));
        gateway.run(worker, POLL);
        var held = gateway.attribution.pause(worker);
        assertThat(gateway.attribution.pause(pool)).isNull();
        assertThat(render(PAGE, "tea", () -> {}, OWN)).isEqualTo("trial");
        assertThat(held).isNotDone();
        trial.close();

        assertThat(held).isDone();
        assertThat(render("/item/2", "cup", () -> letPoll(worker, POLL), "select * from item where id = 2"))
                .isEqualTo("stored");
        assertThat(gateway.attribution.trials().count()).isEqualTo(1);
    }

    @Test
    void siblingsShareTheirProofAndAClockBesideThemHasNone() {
        List<String> outcomes;
        try (Render neighbour = gateway.pass("/account")) {
            outcomes = IntStream.range(0, 3)
                    .mapToObj(n -> render(
                            "/post-" + n,
                            "",
                            () -> {},
                            "select * from post where slug = 'post-" + n + "' and id = 2" + n))
                    .toList();
            try (Render post = gateway.pass("/post-1")) {
                assertThat(render("/clock", "", () -> {}, "select * from post where slug = 'post-1' and id = 21"))
                        .isEqualTo("route-unproven");
            }
        }
        assertThat(outcomes).containsExactly("route-unproven", "stored", "stored");
    }

    @Test
    void aStatementThatFollowsOnePageProvesItsRouteInACrowd() {
        List<String> outcomes = IntStream.range(0, 3)
                .mapToObj(round -> {
                    try (Render crowd = gateway.pass("/crowd-" + round)) {
                        gateway.clock.advance(Duration.ofSeconds(5));
                        return render("/", "home", () -> {}, "select * from news where id = 5");
                    }
                })
                .toList();
        assertThat(outcomes).containsExactly("route-unproven", "route-unproven", "stored");
    }

    @Test
    void aPageThatAlwaysComesWithAnotherIsUnprovenAndWaitsForItOnce() throws InterruptedException {
        for (int round = 0; round < 3; round++) {
            try (Render crowd = gateway.pass("/crowd-" + round)) {
                gateway.clock.advance(Duration.ofSeconds(9));
            }
            try (Render twin = gateway.fill("/twin")) {
                assertThat(render("/", "home", () -> {}, "select * from news where id = 5"))
                        .isEqualTo("route-unproven");
            }
        }
        Attribution waiting = new Attribution(gateway.clock, sender -> false, Duration.ofMinutes(1));
        waiting.staggers.putAll(gateway.attribution.staggers);
        Flight twin = waiting.begin(Pages.resource("/twin"), true);
        Thread home = new Thread(() -> waiting.begin(Pages.resource("/"), true));
        home.start();
        await().until(() -> home.getState() == Thread.State.TIMED_WAITING);

        waiting.end(twin);
        home.join(20_000);
        assertThat(waiting.requestsInFlight()).isEqualTo(1);
        assertThat(waiting.staggers).isEmpty();
    }

    @Test
    void aWorkersReadDoesNotProveAPageThatIsAlone() {
        String queue = "select * from queue where id = 6";
        letPoll(worker, queue);
        for (int render = 0; render < 20; render++) {
            assertThat(render("/clock", "noon", () -> gateway.run(worker, queue)))
                    .isEqualTo("route-unproven");
        }
    }

    @Test
    void anIdKeepsAStatementFromOthersButAnUntaggedPoolStillCounts() {
        Render one = gateway.fill(PAGE);
        Render two = gateway.fill("/item/2");
        gateway.run(pool, OWN, one.id());
        gateway.run(pool, "select * from item where id = 2", two.id());
        gateway.run(worker, SESSION);
        gateway.run(Sender.opened("ignored", ""), POLL);
        gateway.finish(one, "tea");

        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 7);
        assertThat(account(PAGE)).containsExactly("own request-id", "unsure overlap", "neighbour ignored-connection");
    }

    @Test
    void anIdInTheConnectionsNameDoesNotSwallowTheNextRequestsFirstReads() {
        Render post = gateway.pass("/order");
        Render next = gateway.fill(PAGE);
        gateway.run(pool.named(post.id(), List.of(post.id())), "select * from setting where id = 3", post.id());
        gateway.run(pool.named(next.id(), List.of(next.id())), OWN, next.id());
        gateway.run(worker.named(post.id(), List.of(post.id())), SESSION, post.id());
        gateway.finish(next, "tea");

        assertThat(gateway.rowsOf(PAGE)).containsExactly(1, 3);
    }

    @Test
    void aStatementThatIsNeverAnsweredSpoilsNoLaterRender() {
        gateway.attribution.observe(gateway.statement(worker, "select pg_advisory_lock(1)"));

        assertThat(render(PAGE, "tea", () -> {}, OWN)).isEqualTo("stored");
    }

    @Test
    void aFillThatHearsTooMuchIsRefused() {
        Runnable flood = () -> IntStream.range(0, Flight.MAX_STATEMENTS).forEach(n -> gateway.run(worker, SESSION));

        assertThat(render(PAGE, "tea", flood, OWN)).isEqualTo("too-much-sql");
    }
}
