package dev.freshet.lease;

import dev.freshet.core.Ticker;
import dev.freshet.report.Report;
import dev.freshet.report.Segment;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The stateless server of the paper's appendix: counters, and nothing about any edge. An edge that dies
 * leaves them too high, so one that has gone unchecked for a while starts again from zero when its page
 * next changes. Those who still want the page fetch it, and are counted anew. A count is acted on once
 * before it is checked, or a page that seldom changes would never be pushed.
 */
public final class Tallies implements Counters {
    private static final class Tally {
        /** A claim under an earlier mark is not part of this count. */
        final long firstMark;

        final long startNanos;
        int count;
        boolean used;

        Tally(long firstMark, long startNanos) {
            this.firstMark = firstMark;
            this.startNanos = startNanos;
        }
    }

    private final Duration trusted;
    private final int maxEntries;
    private final Ticker ticker;
    private final long token;
    private final Map<Eurl, Tally> tallies = new LinkedHashMap<>();
    private long renewals;
    private Stamp position = new Stamp(0, 0);

    /**
     * Starts empty.
     *
     * @param trusted how long a counter is believed before it is checked
     * @param token a number that no earlier start had
     */
    public Tallies(Duration trusted, int maxEntries, Ticker ticker, long token) {
        this.trusted = trusted;
        this.maxEntries = maxEntries;
        this.ticker = ticker;
        this.token = token;
    }

    @Override
    public Optional<Receipt> renew(Renewal renewal, @Nullable Stamp edgePosition) {
        renewals++;
        boolean marksAreOurs = renewal.token() == token;
        for (Renewal.Claim claim : renewal.discarded()) {
            Tally tally = tallies.get(claim.page());
            if (marksAreOurs && tally != null && claim.countedAt() >= tally.firstMark && --tally.count == 0) {
                tallies.remove(claim.page());
            }
        }
        for (Renewal.Claim claim : renewal.requested()) {
            Tally tally = tallies.computeIfAbsent(claim.page(), first -> new Tally(renewals, ticker.nanos()));
            if (!marksAreOurs || claim.countedAt() < tally.firstMark || tally.count == 0) {
                tally.count++;
            }
        }
        while (tallies.size() > maxEntries) {
            tallies.remove(tallies.keySet().iterator().next());
        }
        return Optional.of(new Receipt(token, renewals));
    }

    /** Nothing is known of the edge, so its counts go when they are next checked. */
    @Override
    public void release(String name, long edgeToken) {}

    @Override
    public Set<Eurl> apply(Report report) {
        long known = report.epoch() == position.epoch() ? position.counter() : 0;
        Set<Eurl> changed = new LinkedHashSet<>();
        for (Segment segment : report.after(known).segments()) {
            for (Segment.Entry entry : segment.entries()) {
                Eurl page = new Eurl(entry.key());
                Tally tally = entry.counter() > known ? tallies.get(page) : null;
                if (tally != null && tally.used && ticker.nanos() - tally.startNanos >= trusted.toNanos()) {
                    tallies.remove(page);
                } else if (tally != null) {
                    tally.used = true;
                    changed.add(page);
                }
            }
        }
        position = new Stamp(report.epoch(), Math.max(known, report.to()));
        return changed;
    }

    @Override
    public int count(Eurl page) {
        Tally tally = tallies.get(page);
        return tally == null ? 0 : tally.count;
    }

    @Override
    public Optional<Validity> validity(String name, Stamp edgePosition) {
        return Optional.empty();
    }

    @Override
    public List<Lessee> lessees() {
        return List.of();
    }
}
