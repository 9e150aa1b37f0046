package dev.freshet.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.url.Eurl;
import dev.freshet.url.PageUrl;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The parameters of Chang, Hong and Ting: 100,000 pages, of which a tenth gets 90% of updates and queries;
 * two updates a second, and one query a second from each client; L = 20 s and w = 10.
 */
class ReportSizeTest {
    private static final int WARM_UP_INTERVALS = 10;
    private static final int MEASURED_INTERVALS = 100;

    private final Random random = new Random(3);

    @ParameterizedTest
    @ValueSource(ints = {20, 60, 150})
    void elisionSavesTwoFifthsAndTheCompactCodingFourFifths(int clients) {
        ReportLog log = new ReportLog(Schedule.DEFAULT, () -> 0, random::nextLong);
        List<ReportSizes> irs = new ArrayList<>();
        for (int interval = 0; interval < WARM_UP_INTERVALS + MEASURED_INTERVALS; interval++) {
            for (int event = 0; event < 20 * (clients + 2); event++) {
                if (random.nextInt(clients + 2) < 2) {
                    log.gone(page());
                } else {
                    log.stored(page());
                }
            }
            irs.add(ReportSizes.of(log.ir()));
        }
        List<ReportSizes> full = irs.subList(WARM_UP_INTERVALS, irs.size());
        double ts = full.stream().collect(Collectors.averagingInt(ReportSizes::ts));
        double elided = full.stream().collect(Collectors.averagingInt(ReportSizes::elided));
        double compact = full.stream().collect(Collectors.averagingInt(ReportSizes::compact));
        double share = full.stream().collect(Collectors.averagingDouble(ReportSizes::queriedShare));
        System.out.printf(
                "%d clients: U_QAU/U_all %.1f%%, TS %.0f, elided %.0f (-%.1f%%), compact %.0f (-%.1f%%)%n",
                clients, 100 * share, ts, elided, 100 - 100 * elided / ts, compact, 100 - 100 * compact / ts);

        assertThat(elided).isLessThan(0.6 * ts);
        assertThat(compact).isLessThan(0.2 * ts);
    }

    private Eurl page() {
        int id = random.nextInt(10) < 9 ? random.nextInt(10_000) : random.nextInt(10_000, 100_000);
        return new PageUrl("/page?id=" + id).eurl();
    }
}
