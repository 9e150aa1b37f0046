package dev.freshet.broadcast;

import dev.freshet.core.Reason;
import dev.freshet.report.Report;
import dev.freshet.report.Stamp;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Where the servlets get reports: from the gateway's own log, or from what an edge has heard. */
public interface ReportSource {
    sealed interface Answer {}

    /**
     * A report that may go out.
     *
     * @param age how long ago its end was last known to be the gateway's present; zero at the gateway
     */
    record Issued(Report report, Duration age) implements Answer {}

    /** Nothing can be vouched for at the moment. */
    record Withheld(Reason reason) implements Answer {}

    /** All that went after a stamp; the whole window if the stamp is absent or foreign. Never blocks. */
    Answer since(@Nullable Stamp seen);
}
