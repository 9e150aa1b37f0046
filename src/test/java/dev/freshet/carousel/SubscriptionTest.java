package dev.freshet.carousel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.broadcast.Answers;
import dev.freshet.client.ReportClient;
import dev.freshet.geo.Area;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.AreaLog;
import dev.freshet.geo.AreaReport;
import dev.freshet.geo.Grid;
import dev.freshet.geo.Place;
import dev.freshet.report.BadReportException;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.testing.FakeClock;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class SubscriptionTest {
    private static final Area DISTRICT = Area.parse("0,0,10,10").orElseThrow();
    private static final Grid GRID = Grid.even(DISTRICT, 4);
    private static final Place HERE = new Place(1, 1);
    private static final Place FAR = new Place(50, 50);

    private final FakeClock clock = new FakeClock();
    private final AreaLog log =
            new AreaLog(new ReportLog(Schedule.DEFAULT, clock, new Random(1)::nextLong), Schedule.DEFAULT, clock);
    private final Random names = new Random(2);
    private final Stamp start = log.current();

    @Test
    void isDueForItsOwnAreaOrAHeartbeat() throws Exception {
        Subscription reader = since(start);
        next(reader);

        drop(10_000, FAR);
        assertThat(reader.isDue(GRID, clock.nanos())).isFalse();
        drop(1, HERE);
        AreaReport range = next(reader);
        assertThat(range.patches()).hasSize(1);
        assertThat(range.rest().from()).isEqualTo(start.counter());

        assertThat(reader.isDue(GRID, clock.nanos())).isFalse();
        clock.advance(Duration.ofSeconds(10));
        assertThat(reader.isDue(GRID, clock.nanos())).isTrue();
    }

    @Test
    void aLargeRangeBecomesAGap() throws Exception {
        Subscription reader = since(start);
        ReportClient<String> client = new ReportClient<>(clock, ReportClient.TRUST, (copy, why) -> {});
        client.polled(client.ask(), next(reader).rest(), Duration.ZERO);

        drop(Subscription.MAX_BYTES / Long.BYTES, null);

        assertThat(client.pushed(next(reader).rest())).isEqualTo(ReportClient.Outcome.GAP);
        assertThat(client.position()).contains(start);
        drop(1, HERE);
        assertThat(next(reader).patches()).hasSize(1);
    }

    @Test
    void aLongWayBackIsLeftToAPoll() throws Exception {
        drop(5_000, HERE);

        assertThat(next(since(start)).rest()).isEqualTo(emptyAt(5_000));
        assertThat(next(since(null)).rest()).isEqualTo(emptyAt(0));
        assertThat(next(since(new Stamp(start.epoch() + 1, 7))).rest()).isEqualTo(emptyAt(0));
    }

    @Test
    void whatIsForgottenMakesNoRangeLong() throws Exception {
        drop(5_000, HERE);
        clock.advance(Schedule.DEFAULT.span().plusSeconds(1));
        drop(1, HERE);

        assertThat(next(since(null)).patches()).hasSize(1);
    }

    private Subscription since(@Nullable Stamp seen) {
        return new Subscription(log, DISTRICT, new Answers.Question(Coding.ELIDED, seen));
    }

    private AreaReport next(Subscription reader) throws BadReportException {
        assertThat(reader.isDue(GRID, clock.nanos())).isTrue();
        return AreaCodec.decodeRange(reader.next(GRID, clock.nanos()));
    }

    private Report emptyAt(long counter) {
        return new Report(Report.Kind.DELTA, start.epoch(), counter, List.of());
    }

    private void drop(int pages, @Nullable Place place) {
        for (int i = 0; i < pages; i++) {
            log.locate(log.gone(new Eurl(names.nextLong())), place);
        }
    }
}
