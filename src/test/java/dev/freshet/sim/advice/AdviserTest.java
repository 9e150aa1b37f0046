package dev.freshet.sim.advice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.report.Schedule;
import dev.freshet.sim.Values;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class AdviserTest {
    private static final Values STILL =
            Values.defaults(Adviser.PARAMETERS, false).with(Script.READING, 0);

    /** Ten visitors, who each come back every ten minutes and open five pages at once; others open 2,000 more. */
    private static Visits regulars() throws IOException {
        StringBuilder log = new StringBuilder();
        for (int view = 0; view < 400; view++) {
            log.append(line("10.0.0." + view / 5 % 10, view / 50 * 600, "/page/" + view % 5));
        }
        for (int page = 0; page < 2_000; page++) {
            log.append(line("10.1.1.1", 1_000_000 + page * 1_000, "/other/" + page));
        }
        Visits visits = new Visits();
        visits.read("log", new ByteArrayInputStream(log.toString().getBytes(StandardCharsets.UTF_8)));
        return visits;
    }

    private static String line(String address, int second, String path) {
        return address + " - - [" + Instant.ofEpochSecond(second) + "] \"GET " + path + " HTTP/1.1\" 200 5000\n";
    }

    @Test
    void theWindowCoversTheVisitorsPausesWhileReportsAreCheap() throws IOException {
        Schedule advised =
                new Adviser(regulars(), STILL.with(Script.UPDATE_RATE, 0.2), Schedule.DEFAULT, 1).search(step -> {});

        assertThat(advised.span()).isGreaterThanOrEqualTo(Duration.ofMinutes(10));
    }

    @Test
    void theWindowIsShortWhenCatchingUpCostsMoreThanRevalidating() throws IOException {
        Schedule advised =
                new Adviser(regulars(), STILL.with(Script.UPDATE_RATE, 20), Schedule.DEFAULT, 1).search(step -> {});

        assertThat(advised.span()).isBetween(Duration.ofMinutes(1), Duration.ofMinutes(2));
    }

    @Test
    void withoutUpdatesThePresentScheduleStaysAndTheBillCanBeCounted() throws IOException {
        Values quiet = STILL.with(Script.UPDATE_RATE, 0);
        Bill bill = new Replay(Script.of(regulars(), quiet, Schedule.DEFAULT), Schedule.DEFAULT, 1).run();

        assertThat(new Adviser(regulars(), quiet, Schedule.DEFAULT, 1).search(step -> {}))
                .isEqualTo(Schedule.DEFAULT);
        assertThat(bill.hits).isEqualTo(350);
        assertThat(bill.pages).isEqualTo(50 * 5_000);
        assertThat(bill.polls).as("80 empty reports").isEqualTo(80 * 17);
        assertThat(bill.requests).isEqualTo((50 + 80) * 800);
        assertThat(bill.withoutWorker).isEqualTo(50 * 5_000 + 400 * 800);
    }
}
