package dev.freshet.broadcast;

import dev.freshet.core.Readiness;
import dev.freshet.core.Reason;
import dev.freshet.report.Ledger;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Stamp;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The gateway's reports: its own log, withheld whenever it could not serve a hit itself. */
final class GatewayReports implements ReportSource {
    private final ReportLog log;
    private final Ledger ledger;
    private final Supplier<List<Readiness>> parts;

    GatewayReports(ReportLog log, Ledger ledger, Supplier<List<Readiness>> parts) {
        this.log = log;
        this.ledger = ledger;
        this.parts = parts;
    }

    @Override
    public Answer since(@Nullable Stamp seen) {
        if (parts.get().isEmpty()) {
            throw new IllegalStateException("no Readiness bean says whether the change feed is alive");
        }
        // In this order, the report holds every commit that the young fence vouches for.
        for (Readiness part : parts.get()) {
            Reason obstacle = part.obstacle();
            if (obstacle != null) {
                return new Withheld(obstacle);
            }
        }
        Reason unsettled = ledger.obstacle();
        return unsettled == null ? new Issued(log.since(seen), Duration.ZERO) : new Withheld(unsettled);
    }
}
