package dev.freshet.client;

import static dev.freshet.client.ReportClient.Outcome.APPLIED;
import static dev.freshet.client.ReportClient.Outcome.GAP;
import static dev.freshet.client.ReportClient.Outcome.REJECTED;
import static dev.freshet.client.ReportClient.Outcome.TRUSTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.core.Headers;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.ReportHeaders;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.testing.FakeClock;
import dev.freshet.url.Eurl;
import dev.freshet.url.PageUrl;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportClientTest {
    private static final Eurl TEA = new PageUrl("/tea").eurl();
    private static final Eurl CUP = new PageUrl("/cup").eurl();

    private final FakeClock clock = new FakeClock();
    private final ReportLog log = new ReportLog(Schedule.DEFAULT, clock, new AtomicLong()::incrementAndGet);
    private final Map<Eurl, ClientReason> dropped = new HashMap<>();
    private final ReportClient<Eurl> client = new ReportClient<>(clock, ReportClient.TRUST, dropped::put);

    @BeforeEach
    void holdTwoPages() {
        poll();
        client.keep(client.beginFetch(), TEA, TEA, log.stored(TEA));
        client.keep(client.beginFetch(), CUP, CUP, log.stored(CUP));
    }

    @Test
    void aPushDropsItsPageAndRenewsNoTrust() {
        pass(4);
        log.gone(TEA);
        assertThat(client.pushed(log.uir())).isEqualTo(APPLIED);
        assertThat(dropped).isEqualTo(Map.of(TEA, ClientReason.REPORTED));
        assertThat(client.mayServe(CUP)).isTrue();
        pass(1);
        assertThat(client.mayServe(CUP)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "4, 0, 0, TRUSTED",
        "5, 0, 0, APPLIED",
        "2, 3, 2100, TRUSTED",
        "2, 3, 0, APPLIED",
        "0, 6, 100, APPLIED",
        "0, -1, 0, REJECTED",
        "0, 0, soon, REJECTED"
    })
    void trustCountsFromTheAskingLessTheAge(int delay, String age, String millis, ReportClient.Outcome outcome) {
        pass(60);
        Poll poll = client.ask();
        pass(delay);
        assertThat(client.polled(
                        poll, answering(poll).plus("Age", age).plus(ReportHeaders.AGE_MILLIS, millis), bytes()))
                .isEqualTo(outcome);
    }

    @Test
    void aCutReplayedRepeatedOrOvertakenAnswerValidatesNothing() {
        Poll old = client.ask();
        Poll overtaken = client.ask();
        Report behind = log.since(null);
        log.gone(new Eurl(7));
        Poll answered = client.ask();
        client.polled(answered, log.since(null), Duration.ofSeconds(60));
        pass(5);
        Poll fresh = client.ask();

        assertThat(List.of(
                        client.polled(fresh, answering(fresh), Arrays.copyOf(bytes(), 12)),
                        client.polled(fresh, answering(old), bytes()),
                        client.polled(fresh, behind, Duration.ZERO),
                        client.polled(overtaken, answering(overtaken), bytes()),
                        client.polled(answered, answering(answered), bytes())))
                .containsOnly(REJECTED);
        assertThat(client.mayServe(CUP)).isFalse();
        assertThat(client.polled(fresh, answering(fresh), bytes())).isEqualTo(TRUSTED);
    }

    @Test
    void aPushOutOfOrderEndsTrustUntilAPollFillsTheGap() {
        Stamp skipped = log.gone(TEA);
        log.since(null);
        log.gone(new Eurl(7));
        assertThat(client.pushed(log.since(skipped))).isEqualTo(GAP);
        assertThat(client.mayServe(TEA)).isFalse();
        poll();
        assertThat(client.keys()).containsExactly(CUP);
    }

    @Test
    void aNewEpochVoidsCopiesAndAnswersOnTheirWay() {
        Poll poll = client.ask();
        Report before = log.since(null);
        log.newEpoch();
        client.pushed(log.since(null));
        assertThat(client.polled(poll, before, Duration.ZERO)).isEqualTo(REJECTED);
        assertThat(dropped).hasSize(2).containsValue(ClientReason.NEW_EPOCH);
        assertThat(client.keep(client.beginFetch(), TEA, TEA, before.stamp())).isEqualTo(ClientReason.OTHER_EPOCH);
    }

    @Test
    void aMissedWindowVoidsCopiesButNotOldPagesFetchedAfterwards() {
        Stamp old = log.current();
        missTheWindow();
        poll();
        assertThat(dropped).containsEntry(CUP, ClientReason.MISSED_WINDOW);
        assertThat(client.keep(client.beginFetch(), CUP, CUP, old)).isNull();
    }

    @Test
    void theUpstreamsWordCarriesCopiesAcrossAMissedWindow() {
        missTheWindow();
        client.revalidated(log.current(), CUP::equals);
        poll();
        assertThat(client.keys()).containsExactly(CUP);
    }

    @Test
    void reportsThatTheUpstreamsWordLeaptOverStillRefuseALaggingEdgesPage() {
        missTheWindow();
        Stamp stale = log.stored(TEA);
        log.gone(TEA);
        Poll poll = client.ask();
        client.revalidated(log.current(), CUP::equals);
        client.polled(poll, log.since(poll.since()), Duration.ZERO);

        assertThat(client.keep(client.beginFetch(), TEA, TEA, stale)).isEqualTo(ClientReason.OVERTAKEN_BY_REPORT);
        assertThat(client.keys()).containsExactly(CUP);
    }

    @Test
    void aPageIsCheckedAgainstReportsWhileAndJustBeforeItWasOnItsWay() {
        Fetch slow = client.beginFetch();
        Stamp stale = log.stored(TEA);
        log.gone(TEA);
        poll();
        Fetch fromALaggingEdge = client.beginFetch();
        pass(30);
        assertThat(client.keep(slow, TEA, TEA, stale)).isEqualTo(ClientReason.OVERTAKEN_BY_REPORT);
        assertThat(client.keep(fromALaggingEdge, TEA, TEA, stale)).isEqualTo(ClientReason.OVERTAKEN_BY_REPORT);
        assertThat(client.keep(slow, TEA, TEA, log.stored(TEA))).isNull();
        pass(31);
        assertThat(client.keep(slow, TEA, TEA, log.stored(TEA))).isEqualTo(ClientReason.SLOW_RESPONSE);
    }

    @Test
    void theFilterRarelyErrsAtThreeThousandPagesAndForgets() {
        CountingFilter filter = new CountingFilter();
        List<Eurl> held = new Random(1).longs(3_000).mapToObj(Eurl::new).toList();
        held.forEach(filter::add);
        assertThat(held).allMatch(filter::mightHold);
        assertThat(new Random(2)
                        .longs(1_000_000)
                        .mapToObj(Eurl::new)
                        .filter(filter::mightHold)
                        .count())
                .isBetween(650L, 900L);
        held.forEach(filter::remove);
        assertThat(held).noneMatch(filter::mightHold);
    }

    private void missTheWindow() {
        log.gone(TEA);
        IntStream.rangeClosed(0, Schedule.DEFAULT.window()).forEach(interval -> log.ir());
    }

    private void poll() {
        Poll poll = client.ask();
        assertThat(client.polled(poll, log.since(poll.since()), Duration.ZERO)).isEqualTo(TRUSTED);
    }

    private byte[] bytes() {
        return ReportCodec.encode(log.since(null), Coding.ELIDED);
    }

    private static Headers answering(Poll poll) {
        return Headers.NONE.plus(ReportHeaders.NONCE, poll.nonce());
    }

    private void pass(int seconds) {
        clock.advance(Duration.ofSeconds(seconds));
    }
}
