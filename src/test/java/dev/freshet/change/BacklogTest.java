package dev.freshet.change;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.catalog.Catalog;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import dev.freshet.testing.FakeClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import org.junit.jupiter.api.Test;

class BacklogTest implements ChangeListener {
    private final FakeClock clock = new FakeClock();
    private final List<String> heard = new ArrayList<>();
    private Duration lag = Backlog.BEHIND.plusMillis(1);
    private final Backlog backlog = new Backlog(clock, () -> lag.toNanos());

    @Test
    void onlyTheCostlyTableIsGivenUpAndEachOfItsCommitsIsStillAnnounced() {
        write(1, "cheap", "costly", "costly", "costly", "costly", "cheap");
        write(2, "costly", "costly");

        assertThat(heard)
                .containsExactly(
                        "row cheap 1", "row costly 1", "row costly 1", "all costly 1", "row cheap 1", "all costly 2");
        assertThat(backlog.hasSkipped(commit(2), table("costly"))).isTrue();
        assertThat(backlog.hasSkipped(commit(3), table("costly"))).isFalse();
        assertThat(backlog.hasSkipped(commit(2), table("cheap"))).isFalse();
    }

    @Test
    void aFeedThatKeepsUpSkipsNothing() {
        lag = Backlog.BEHIND;
        write(1, "costly", "costly", "costly", "costly");

        assertThat(heard).containsOnly("row costly 1");
    }

    @Test
    void aLagThatRowsDidNotCauseSkipsNothing() {
        for (int row = 0; row < 10_000; row++) {
            clock.advance(Backlog.ROUND.dividedBy(10));
            write(1, "cheap");
        }

        assertThat(heard).containsOnly("row cheap 1");
    }

    @Test
    void rowsComeAgainOnceTheFeedHasCaughtUp() {
        write(1, "costly", "costly");
        lag = Backlog.BEHIND;
        backlog.fenceReturned();
        write(2, "costly");
        lag = Backlog.CAUGHT_UP;
        backlog.fenceReturned();
        write(3, "costly");

        assertThat(heard).endsWith("all costly 2", "row costly 3");
    }

    @Test
    void aQuietSpellDoesNotExcuseTheRowsAfterIt() {
        write(1, "cheap");
        clock.advance(Duration.ofHours(1));
        write(2, "costly", "costly", "costly");

        assertThat(heard).endsWith("all costly 2");
    }

    @Test
    void aTableIsTriedAgainThoughTheLagNeverEnds() {
        write(1, "costly", "costly");
        clock.advance(Backlog.RETRY.minusMillis(1));
        backlog.fenceReturned();
        write(2, "costly");
        clock.advance(Duration.ofMillis(1));
        backlog.fenceReturned();
        write(3, "costly", "costly", "costly");

        assertThat(heard).endsWith("all costly 2", "row costly 3", "row costly 3", "all costly 3");
    }

    private void write(long xid, String... tables) {
        for (String name : tables) {
            backlog.pass(new Change.OfRow(commit(xid), table(name), null, Row.UNKNOWN, Set.of()), this);
        }
    }

    private static Change.Commit commit(long xid) {
        return new Change.Commit(xid, Instant.EPOCH);
    }

    private static QualifiedName table(String name) {
        return new QualifiedName("public", name);
    }

    @Override
    public void changed(Change change) {
        String name = ((Change.OfRow) change).table().name();
        clock.advance(Backlog.ROUND.dividedBy(name.equals("costly") ? 2 : 100));
        heard.add("row " + name + " " + change.commit().xid());
    }

    @Override
    public void rowsSkipped(Change.OfTable change) {
        heard.add("all " + change.table().name() + " " + change.commit().xid());
    }

    @Override
    public void opened(Catalog catalog) {}

    @Override
    public void catalogChanged(Catalog catalog, List<Change> changes) {}

    @Override
    public void visible(LongPredicate seesTransaction) {}

    @Override
    public void fenced(long sentNanos) {}

    @Override
    public void lost(String why) {}
}
