package dev.freshet.edge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.broadcast.ReportSource;
import dev.freshet.cache.CacheManager;
import dev.freshet.client.ClientReason;
import dev.freshet.client.Fetch;
import dev.freshet.report.Report;
import dev.freshet.report.Schedule;
import dev.freshet.report.Segment;
import dev.freshet.report.Stamp;
import dev.freshet.store.Content;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.testing.FakeClock;
import dev.freshet.url.Eurl;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ReplicaTest {
    private static final Resource HOME = new Resource("http", "shop.example", new PageUrl("/"));

    private final FakeClock clock = new FakeClock();
    private final PageStore store = new PageStore(1 << 20, clock, Runnable::run);
    private final Replica replica = new Replica(store, Schedule.DEFAULT, clock);

    private void pollAnswered(Duration age) {
        replica.polled(replica.ask(), new Report(Report.Kind.DELTA, 1, 0, List.of()), age);
    }

    @Test
    void trustRunsOnFromTheUpstreamsAgeAndPushesDoNotRenewIt() {
        assertThat(replica.suspended()).isEqualTo(ClientReason.NO_FRESH_REPORT);
        pollAnswered(Duration.ofSeconds(3));
        clock.advance(Duration.ofSeconds(1));
        assertThat(((ReportSource.Issued) replica.since(null)).age().toMillis()).isEqualTo(4_000);

        clock.advance(Duration.ofSeconds(1));
        replica.pushed(new Report(Report.Kind.UIR, 1, 0, List.of()));

        assertThat(replica.suspended()).isEqualTo(ClientReason.NO_FRESH_REPORT);
        assertThat(replica.since(null)).isInstanceOf(ReportSource.Withheld.class);
    }

    @Test
    void anUnconfirmedWriteStopsHitsUntilAReportMustCoverIt() {
        pollAnswered(Duration.ZERO);
        replica.doubt();

        clock.advance(CacheManager.FENCE_TRUST);
        pollAnswered(Duration.ofMillis(1));
        assertThat(replica.suspended()).isEqualTo(EdgeReason.WRITE_UNCONFIRMED);

        pollAnswered(Duration.ZERO);
        assertThat(replica.suspended()).isNull();
    }

    @Test
    void aPageThatAReportOvertookIsRefused() {
        pollAnswered(Duration.ZERO);
        Fetch fetch = replica.beginFetch();
        Eurl eurl = HOME.url().eurl();
        Segment gone = new Segment(0, 1, 0, Segment.EXACT, List.of(new Segment.Entry(eurl.bits(), 1, false)));
        replica.pushed(new Report(Report.Kind.DELTA, 1, 0, List.of(gone)));

        Content empty = new Content() {
            @Override
            public int weight() {
                return 0;
            }

            @Override
            public byte @Nullable [] staticBody() {
                return null;
            }
        };
        Page late = new Page(HOME, "", empty, clock.nanos() + 1_000_000_000, new Stamp(1, 0));

        assertThat(replica.keep(fetch, late, eurl)).isEqualTo(ClientReason.OVERTAKEN_BY_REPORT);
        assertThat(store.variants(HOME)).isEmpty();
    }
}
