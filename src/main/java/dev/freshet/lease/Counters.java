package dev.freshet.lease;

import dev.freshet.report.Report;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Counts, for each page, the registered edges that want it. No report depends on a count. Not thread-safe. */
public interface Counters {
    /**
     * One edge, as its upstream knows it.
     *
     * @param position how far it had applied the reports at its last renewal
     * @param silence the time since that renewal
     */
    record Lessee(String name, @Nullable Stamp position, Duration silence, Duration leaseLeft, int pages) {}

    /** Takes a renewal from an edge that stands at {@code position}. Empty if it is late, or there is no room. */
    Optional<Receipt> renew(Renewal renewal, @Nullable Stamp position);

    /** An edge has moved to another upstream. */
    void release(String name, long token);

    /** Takes in the reports, which must be exact, and returns the counted pages that they name. */
    Set<Eurl> apply(Report report);

    int count(Eurl page);

    /** What has outlasted the time since an edge's position; empty if that cannot be told. */
    Optional<Validity> validity(String name, Stamp position);

    List<Lessee> lessees();
}
