package dev.freshet.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.report.ReportLog.Carrier;
import dev.freshet.report.Segment.Entry;
import dev.freshet.testing.FakeClock;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ReportLogTest {
    private static final Eurl TEA = new Eurl(1);
    private static final Eurl CUP = new Eurl(2);

    private final FakeClock clock = new FakeClock();
    private final Schedule schedule = new Schedule(Duration.ofSeconds(20), 2, 5, 4);
    private final ReportLog log = new ReportLog(schedule, clock, new AtomicLong()::incrementAndGet);

    @Test
    void onlyAPageStoredAfterItsUpdateKeepsItsOwnStamp() throws Exception {
        log.gone(TEA);
        log.stored(TEA);
        log.stored(CUP);
        log.gone(CUP);
        log.gone(new Eurl(3));

        assertThat(ReportCodec.decode(ReportCodec.encode(log.uir(), Coding.ELIDED))
                        .segments()
                        .get(0)
                        .entries())
                .containsExactly(new Entry(1, 1, true), new Entry(2, 3, false), new Entry(3, 3, false));
    }

    @Test
    void fourUirsComeBetweenIrs() {
        List<Report.Kind> kinds = new ArrayList<>();
        for (int second = 0; second < 40; second++) {
            clock.advance(Duration.ofSeconds(1));
            log.due().ifPresent(report -> kinds.add(report.kind()));
        }
        assertThat(kinds).hasToString("[UIR, UIR, UIR, UIR, IR, UIR, UIR, UIR, UIR, IR]");
    }

    @Test
    void anIrCoversTheWindowAndAUirTheOpenInterval() {
        for (int interval = 0; interval < 3; interval++) {
            log.gone(TEA);
            log.ir();
        }
        log.gone(CUP);

        assertThat(log.lastIr().segments()).extracting(Segment::to).containsExactly(2L, 3L);
        assertThat(log.uir().segments()).extracting(Segment::to).containsExactly(4L);
        assertThat(log.since(new Stamp(1, 2)).segments())
                .extracting(Segment::to)
                .containsExactly(3L, 4L);
        assertThat(log.since(log.current()).segments()).isEmpty();
        assertThat(log.since(new Stamp(9, 4)).from()).isEqualTo(1);
    }

    @Test
    void anOversizedReportBecomesDropAll() {
        for (int page = 0; page < 101; page++) {
            log.gone(new Eurl(page));
        }
        Report report = log.ir();

        assertThat(report.updated()).isLessThanOrEqualTo(4);
        assertThat(report.segments().get(0).invalidates(TEA, 1)).isTrue();
    }

    @Test
    void manyPollsInOneIntervalStayWithinTheSegmentLimit() {
        ReportLog busy = new ReportLog(Schedule.DEFAULT, clock, () -> 1);
        for (int poll = 0; poll < 2 * Report.MAX_SEGMENTS; poll++) {
            busy.since(busy.gone(new Eurl(poll)));
        }
        assertThat(busy.since(null).segments())
                .hasSizeLessThan(Report.MAX_SEGMENTS)
                .allMatch(segment -> segment.dropBefore() == 0);
    }

    @Test
    void tellsWhichIrCarriesAStamp() {
        log.ir();
        Stamp gone = log.gone(TEA);
        assertThat(log.carrierOf(gone)).contains(new Carrier(2, false));
        log.ir();
        log.newEpoch();
        assertThat(log.carrierOf(gone)).contains(new Carrier(2, true));
        assertThat(log.carrierOf(new Stamp(7, 1))).isEmpty();
    }

    @Test
    void aRelayForgetsWhatIsOlderThanTheWindow() {
        RelayLog relay = new RelayLog(schedule, clock);
        for (int minute = 0; minute < 3; minute++) {
            Stamp seen = log.current();
            log.gone(TEA);
            relay.add(log.since(seen));
            clock.advance(Duration.ofMinutes(1));
        }
        assertThat(relay.since(null).orElseThrow().segments())
                .extracting(Segment::to)
                .containsExactly(3L);
    }
}
