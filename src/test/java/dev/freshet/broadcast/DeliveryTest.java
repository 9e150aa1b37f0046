package dev.freshet.broadcast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.client.ClientReason;
import dev.freshet.report.BadReportException;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.ReportHeaders;
import dev.freshet.report.Segment;
import dev.freshet.report.Stamp;
import dev.freshet.testing.Visitor;
import dev.freshet.url.Eurl;
import dev.freshet.url.PageUrl;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;

class DeliveryTest {
    private static final Eurl TEA = new PageUrl("/tea").eurl();

    @AutoClose
    private static final ReportServer server = new ReportServer("freshet.reports.interval=1h");

    private final Visitor visitor = new Visitor(server.port);

    @BeforeEach
    void reset() {
        server.obstacle.set(null);
        server.log.newEpoch();
    }

    @Test
    void aPollGetsOnlyWhatIsNew() throws Exception {
        Stamp seen = server.log.gone(new Eurl(1));
        server.log.ir();
        server.log.gone(TEA);
        var request = HttpRequest.newBuilder(URI.create(visitor.url(ReportServlet.POLL + "?nonce=n1&since=" + seen)));
        var answer = HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofByteArray());

        assertThat(ReportCodec.decode(answer.body()).segments())
                .flatExtracting(Segment::entries)
                .extracting(Segment.Entry::key)
                .containsExactly(TEA.bits());
        assertThat(answer.headers().allValues(ReportHeaders.NONCE)).containsExactly("n1");
        assertThat(answer.headers().allValues("Cache-Control")).containsExactly("no-store");
        visitor.get(ReportServlet.JSON).shows(TEA.toString()).shows("compact");
    }

    @ParameterizedTest
    @ValueSource(strings = {"since=yesterday", "coding=zip", "nonce=%0d%0a"})
    void aBadParameterIsNamed(String query) {
        visitor.get(ReportServlet.POLL + "?" + query).hasStatus(400).shows(query.substring(0, query.indexOf('=')));
    }

    @ParameterizedTest
    @ValueSource(strings = {ReportServlet.POLL, ReportServlet.STREAM, ReportServlet.JSON})
    void aGatewayThatIsNotReadyIssuesNothing(String path) {
        server.obstacle.set(ClientReason.NO_FRESH_REPORT);
        visitor.get(path).hasStatus(503).isNotCached(ClientReason.NO_FRESH_REPORT);
    }

    @Test
    void aRelayedReportStatesItsAgeRoundedUp() throws Exception {
        ReportSource edge = seen -> new ReportSource.Issued(server.log.since(seen), Duration.ofNanos(1_200_000_001));
        MockHttpServletResponse answer = new MockHttpServletResponse();
        new ReportServlet(new Broadcaster(edge, 0), new Answers(Visitors.WARY, List.of()))
                .doGet(new MockHttpServletRequest(), answer);
        assertThat(answer.getHeader("Age")).isEqualTo("2");
        assertThat(answer.getHeader(ReportHeaders.AGE_MILLIS)).isEqualTo("1201");
    }

    @Test
    void aListenerHearsChangesScheduledReportsAndNewEpochs() throws Exception {
        try (Socket socket = server.listen("")) {
            Iterator<Report> reports = reportsOn(socket).iterator();
            reports.next();
            Stamp gone = server.log.gone(TEA);
            assertThat(first(reports, report -> report.to() == gone.counter()).updated())
                    .isEqualTo(1);
            server.broadcaster.publish(server.log.ir());
            assertThat(first(reports, report -> report.kind() == Report.Kind.IR).stamp())
                    .isEqualTo(gone);
            server.log.newEpoch();
            assertThat(first(reports, report -> report.epoch() != gone.epoch()).stamp())
                    .isEqualTo(server.log.current());
        }
    }

    @Test
    void aStalledListenerHoldsUpNobodyAndThenCatchesUpWithoutABacklog() throws Exception {
        int rounds = 30;
        try (Socket stalled = server.listen("?coding=ts");
                Socket keen = server.listen("?coding=compact")) {
            Iterator<Report> toStalled = reportsOn(stalled).iterator();
            Iterator<Report> toKeen = reportsOn(keen).iterator();
            toStalled.next();
            Random random = new Random(1);
            for (int round = 0; round < rounds; round++) {
                synchronized (server.log) {
                    random.longs(20_000).mapToObj(Eurl::new).forEach(server.log::gone);
                }
                first(toKeen, report -> report.stamp().equals(server.log.current()));
            }
            long reached = 0;
            int received = 0;
            for (; reached < server.log.current().counter(); received++) {
                Report next = toStalled.next();
                assertThat(next.from()).isLessThanOrEqualTo(reached);
                reached = next.to();
            }
            assertThat(received).isLessThan(rounds);
        }
    }

    @Test
    void listenersAreLimitedAndADeadOneMakesRoom() throws Exception {
        try (ReportServer small =
                new ReportServer("freshet.reports.max-listeners=1", "freshet.reports.interval=250ms")) {
            try (Socket only = small.listen("")) {
                assertThat(reportsOn(only)
                                .filter(report -> report.kind() == Report.Kind.IR)
                                .findFirst())
                        .isPresent();
                new Visitor(small.port).get(ReportServlet.STREAM).hasStatus(503).shows("max-listeners");
            }
            await().until(() -> small.broadcaster.listeners() == 0);
        }
    }

    private static Report first(Iterator<Report> reports, Predicate<Report> wanted) {
        return Stream.generate(reports::next).filter(wanted).findFirst().orElseThrow();
    }

    private static Stream<Report> reportsOn(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII))
                .lines()
                .filter(line -> line.startsWith("data: "))
                .map(line -> {
                    try {
                        return ReportCodec.decode(Base64.getDecoder().decode(line.substring("data: ".length())));
                    } catch (BadReportException fault) {
                        throw new AssertionError(fault);
                    }
                });
    }
}
