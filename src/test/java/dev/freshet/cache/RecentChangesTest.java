package dev.freshet.cache;

import static dev.freshet.testing.RangeFootprint.insert;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.testing.RangeFootprint;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecentChangesTest {
    private final RecentChanges recent = new RecentChanges(0);

    private FillReason objection(int row, long since) {
        return recent.objection(List.of(new Dependency(RangeFootprint.ofRow(row), since)), () -> true);
    }

    @Test
    void aChangeCountsAgainstLaterReadsUntilASnapshotSeesIt() {
        recent.add(insert(7, 1));
        recent.confirm(xid -> xid != 7, 10);
        assertThat(objection(1, 20)).isEqualTo(FillReason.CHANGED_DURING_RENDER);
        assertThat(objection(2, 20)).isNull();

        recent.confirm(xid -> true, 30);
        assertThat(objection(1, 20)).isEqualTo(FillReason.CHANGED_DURING_RENDER);
        assertThat(objection(1, 31)).isNull();
    }

    @Test
    void aReadFromBeforeTheEpochOrTheKeptChangesIsRefused() {
        assertThat(objection(2, -1)).isEqualTo(FillReason.OLD_SNAPSHOT);

        recent.addVisible(insert(0, 1), 10);
        recent.trim(11 + RecentChanges.KEPT.toNanos());
        assertThat(objection(2, 5)).isEqualTo(FillReason.OLD_SNAPSHOT);
        assertThat(objection(1, 11)).isNull();
    }

    @Test
    void aChangeThatStaysInvisibleIsNeverForgotten() {
        recent.add(insert(7, 1));
        long later = 10 * RecentChanges.KEPT.toNanos();
        recent.trim(later);
        assertThat(objection(1, later)).isEqualTo(FillReason.CHANGED_DURING_RENDER);
    }

    @Test
    void eachReadOfAPageCountsFromItsOwnStart() {
        recent.addVisible(insert(0, 1), 20);
        var early = new Dependency(RangeFootprint.ofRow(2), 10);

        assertThat(recent.objection(List.of(early, new Dependency(RangeFootprint.ofRow(1), 30)), () -> true))
                .isNull();
        assertThat(recent.objection(List.of(new Dependency(RangeFootprint.ofRow(1), 15), early), () -> true))
                .isEqualTo(FillReason.CHANGED_DURING_RENDER);
    }

    @Test
    void aChangeThatThereIsNoTimeToTryCountsAsMissed() {
        List<Dependency> reads = List.of(new Dependency(RangeFootprint.ofRow(2), 10));
        assertThat(recent.objection(reads, () -> false)).isNull();

        recent.add(insert(7, 1));
        assertThat(recent.objection(reads, () -> false)).isEqualTo(FillReason.CHANGED_DURING_RENDER);
    }

    @Test
    void tooManyRowsWidenToTheirTable() {
        IntStream.range(0, 200_000).forEach(row -> recent.add(insert(7, row)));
        assertThat(objection(-1, 1)).isEqualTo(FillReason.CHANGED_DURING_RENDER);
    }

    @Test
    void tooManyTransactionsMoveTheHorizon() {
        IntStream.rangeClosed(1, RecentChanges.MAX_TRANSACTIONS + 10).forEach(n -> recent.addVisible(insert(0, n), n));
        assertThat(objection(-1, 5)).isEqualTo(FillReason.OLD_SNAPSHOT);
        assertThat(objection(-1, 11)).isNull();
    }
}
