package dev.freshet.change;

import static dev.freshet.change.FollowedDatabase.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.core.SetupException;
import dev.freshet.core.Ticker;
import dev.freshet.database.Database;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.testing.RestartablePostgres;
import dev.freshet.testing.TestDatabase;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each way that the feed can break, and how it comes back. */
class FeedFailuresTest {
    @AutoClose
    private static final RestartablePostgres POSTGRES = new RestartablePostgres();

    private TestDatabase db;
    private FollowedDatabase followed;

    @BeforeEach
    void prepare() throws SQLException {
        db = FollowedDatabase.prepared(POSTGRES.newDatabase(), "create table item (id int primary key)");
        followed = new FollowedDatabase(db);
    }

    @AfterEach
    void stop() throws SQLException {
        POSTGRES.set("synchronous_standby_names", "");
        followed.close();
        db.close();
    }

    @Test
    void aRestartIsANewEpoch() throws Exception {
        followed.start();
        db.close();

        POSTGRES.stop();
        eventually(() -> !followed.losses.isEmpty());
        assertThat(followed.feed.fence()).isCompletedWithValue(false);
        assertThat(followed.feed.status().state()).isEqualTo(FeedStatus.State.CONNECTING);
        POSTGRES.start();

        assertRecovers();
        assertThat(followed.feed.status().problem()).isNotBlank();
    }

    @Test
    void losingAnyOwnConnectionIsANewEpoch() {
        followed.start();
        int epoch = 1;
        for (String job : List.of("feed", "fence", "control", "catalog")) {
            db.commit("select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'freshet-" + job
                    + "'");
            followed.awaitEpoch(++epoch);
        }
        assertThat(followed.losses).hasSize(4);
    }

    @Test
    void noFenceFailsBeforeTheListenerKnowsOfTheLoss() {
        var failedEarly = new CompletableFuture<Boolean>();
        followed.onLoss = () -> failedEarly.complete(followed.feed.fence().isDone());
        followed.start();

        db.commit("select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'freshet-feed'");

        eventually(failedEarly::isDone);
        assertThat(failedEarly).isCompletedWithValue(false);
    }

    @Test
    void aSilentStreamIsReplacedThoughTheServerStillHoldsItsSlot() throws IOException {
        try (var link = new FreezableLink(db)) {
            followed = new FollowedDatabase(link).start();

            link.freezeReplication();
            assertThat(followed.feed.fence().join()).isFalse();
            followed.skip(Epoch.STALL);

            assertRecovers();
            assertThat(followed.losses).singleElement().asString().contains("stalled");
        }
    }

    @Test
    void aBacklogIsWaitedOutUnlessItIsHopeless() {
        followed.start();
        var stuck = new CountDownLatch(1);
        var release = new CountDownLatch(1);
        followed.onChange = change -> {
            stuck.countDown();
            Uninterruptibles.awaitUninterruptibly(release);
        };
        db.commit("insert into item values (0)");
        Uninterruptibles.awaitUninterruptibly(stuck);

        assertThat(followed.feed.fence().join()).isFalse();
        eventually(() -> followed.feed.status().state() == FeedStatus.State.BEHIND);
        assertThat(slots()).isOne();

        followed.skip(Epoch.HOPELESS);
        eventually(() -> slots() == 0);
        release.countDown();

        assertRecovers();
        assertThat(followed.losses).singleElement().asString().contains("behind");
    }

    @Test
    void aTableThatHoldsUpTheFeedIsAnnouncedWholeUntilTheFeedHasCaughtUp() {
        followed.start();
        followed.onChange = change -> {
            if (change instanceof Change.OfRow) {
                eventually(() -> followed.feed.status().state() == FeedStatus.State.BEHIND);
                followed.skip(Backlog.ROUND);
            }
        };

        db.commit("insert into item select generate_series(1, 1000)");

        assertThat(followed.drain()).hasSizeLessThanOrEqualTo(3).last().isInstanceOf(Change.OfTable.class);
        followed.onChange = change -> {};
        eventually(() -> {
            db.commit("update item set id = id where id = 1");
            return followed.drain().get(0) instanceof Change.OfRow;
        });
        assertThat(followed.losses).isEmpty();
    }

    @Test
    void aListenersFailureEndsTheEpochBeforeAnyLaterFence() {
        followed.start();
        followed.onChange = change -> {
            throw new IllegalStateException("no room");
        };
        db.commit("insert into item values (0)");

        assertThat(followed.feed.fence().join() && followed.losses.isEmpty()).isFalse();
        followed.onChange = change -> {};
        assertRecovers();
        assertThat(followed.losses).containsExactly("no room");
    }

    @Test
    void snapshotsKeepComingUntilAHeldCommitShows() throws Exception {
        followed.start();
        var commit = heldCommit("absent", "insert into item values (1)");

        Change change = followed.awaitChange();
        int snapshots = followed.snapshots.get();
        eventually(() -> followed.snapshots.get() > snapshots + 3);
        assertThat(followed.isVisible(change)).isFalse();
        assertThat(followed.feed.fence().join()).isTrue();

        release(commit);
        eventually(() -> followed.isVisible(change));
    }

    @Test
    void noFencePassesDdlThatIsNotVisibleYet() throws Exception {
        followed.start();
        var commit = heldCommit("absent", "create table later (n int)");

        assertThat(followed.feed.fence().join()).isFalse();

        release(commit);
        followed.drain();
        assertThat(followed.catalog.relations()).containsKey(new QualifiedName("public", "later"));
    }

    @Test
    void noEpochOpensOverACommitThatIsNeitherAnnouncedNorVisible() throws Exception {
        // The address holds the feed between its slot and its first fence, while the commit is made.
        var slotMade = new CountDownLatch(1);
        var proceed = new CountDownLatch(1);
        followed = new FollowedDatabase(new Database() {
            @Override
            public String jdbcUrl() {
                if (slotMade.getCount() > 0 && slots() == 1) {
                    slotMade.countDown();
                    Uninterruptibles.awaitUninterruptibly(proceed);
                }
                return db.jdbcUrl();
            }

            @Override
            public Properties properties() {
                return db.properties();
            }
        });
        followed.feed.start(followed);
        slotMade.await();
        var commit = heldCommit("absent", "insert into item values (1)");
        proceed.countDown();

        eventually(() -> sessions("application_name = 'freshet-catalog' and query like '%pg_current_snapshot%'") == 1);
        assertThat(followed.openings).hasValue(0);

        release(commit);
        followed.awaitEpoch(1);
    }

    @Test
    void theFeedNeverStandsInForASynchronousStandby() throws Exception {
        followed.start();
        var commit = heldCommit("*", "insert into item values (1)");
        String held = db.value("select pg_current_wal_lsn()");

        followed.skip(Duration.ofSeconds(1));
        eventually(() -> db.value("select count(*) from pg_stat_replication where write_lsn > '" + held + "'")
                .equals("1"));

        assertThat(sessions("wait_event = 'SyncRep'")).isOne();
        eventually(() -> db.value("select sync_state from pg_stat_replication").equals("async"));
        release(commit);
    }

    @Test
    void theSlotAdvancesOnAnIdleDatabaseAndGoesAtAStop() {
        followed.start();
        String now = db.value("select pg_current_wal_lsn()");

        eventually(() -> db.value("select confirmed_flush_lsn > '" + now + "' from pg_replication_slots")
                .equals("t"));
        eventually(() -> followed.feed.status().retainedWalBytes() > 0);
        assertThat(sessions("application_name not like 'freshet%' and pid <> pg_backend_pid()"))
                .isZero();
        assertThat(sessions("state = 'idle in transaction' and backend_xid is not null"))
                .isZero();

        followed.close();
        assertThat(slots()).isZero();
        assertThat(followed.feed.status().state()).isEqualTo(FeedStatus.State.STOPPED);
        eventually(() -> sessions("application_name like 'freshet%'") == 0);
        eventually(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().contains("debezium")));
    }

    @Test
    void aLeftoverSlotIsReplacedButALiveNodesIsNot() {
        db.commit("select pg_create_logical_replication_slot('" + followed.slot + "', 'pgoutput')");
        followed.start();

        try (var twin = new DebeziumFeed(db, followed.slot, Ticker.SYSTEM)) {
            assertThatThrownBy(() -> twin.start(followed))
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining("Another running node holds the replication slot " + followed.slot);
        }
        assertThat(followed.feed.fence().join()).isTrue();
        assertThat(followed.losses).isEmpty();
    }

    @Test
    void anOpenTransactionDelaysTheStartAndIsNamedAsTheCause() throws SQLException {
        try (Connection site = db.connect()) {
            ConnectionSet.execute(site, "begin; insert into item values (0)");
            followed.feed.start(followed);
            eventually(() -> slots() == 1);
            followed.skip(Duration.ofSeconds(3));
            eventually(() -> String.valueOf(followed.feed.status().problem()).contains("has not ended"));
        }
        followed.awaitEpoch(1);
    }

    @Test
    void aBadSetUpIsRefusedAtOnce() throws SQLException {
        assertThatThrownBy(() -> new DebeziumFeed(db, "freshet_x; drop", Ticker.SYSTEM))
                .isInstanceOf(SetupException.class);
        try (var unprepared = POSTGRES.newDatabase();
                var feed = new DebeziumFeed(unprepared, "freshet_unprepared", Ticker.SYSTEM)) {
            assertThatThrownBy(() -> feed.start(followed))
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining("prepare");
        }
    }

    private void assertRecovers() {
        followed.awaitEpoch(2);
        followed.drain();
        db.commit("insert into item values (1)");
        assertThat(followed.drain()).hasSize(1);
        assertThat(followed.losses).hasSize(1);
    }

    /** A commit that is in the log, but waits for a standby that never comes. */
    private CompletableFuture<Void> heldCommit(String standbys, String sql) throws SQLException {
        POSTGRES.set("synchronous_standby_names", standbys);
        // Commits start to wait only once the checkpointer has read the setting.
        db.commit("checkpoint");
        var commit = CompletableFuture.runAsync(() -> Step.unchecked(() -> {
            try (Connection site = db.connect()) {
                ConnectionSet.execute(site, sql);
            }
        }));
        eventually(() -> sessions("wait_event = 'SyncRep'") == 1);
        return commit;
    }

    private static void release(CompletableFuture<Void> commit) throws SQLException {
        POSTGRES.set("synchronous_standby_names", "");
        commit.join();
    }

    private int slots() {
        return Integer.parseInt(db.value("select count(*) from pg_replication_slots"));
    }

    private int sessions(String condition) {
        return Integer.parseInt(
                db.value("select count(*) from pg_stat_activity where datname = current_database() and " + condition));
    }
}
