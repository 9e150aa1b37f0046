package dev.freshet.upstream;

import com.google.common.collect.ImmutableSet;
import dev.freshet.broadcast.ReportSource;
import dev.freshet.lease.Counters;
import dev.freshet.lease.Receipt;
import dev.freshet.lease.Renewal;
import dev.freshet.lease.Validity;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Answers registered edges. The counters hear the same reports as any client, so they work alike at a
 * gateway and at an edge. What an edge is told is never cut down by them: it relays to clients that nobody counts.
 */
public final class Registrar {
    /**
     * One edge, for operators.
     *
     * @param lag how many changes it lacked at its last poll; null if it was in another epoch
     * @param lastPollMillis how long ago that was
     */
    record Edge(String name, @Nullable Long lag, long lastPollMillis, long leaseLeftMillis, int pages) {}

    /** Beyond this many changed pages in a round, further ones are not considered for it. */
    private static final int MAX_CHANGED = 65_536;

    private final Counters counters;
    private final ReportSource source;
    private final Set<Eurl> changed = new LinkedHashSet<>();
    private final Map<String, Long> lags = new HashMap<>();
    private @Nullable Stamp position;

    public Registrar(Counters counters, ReportSource source) {
        this.counters = counters;
        this.source = source;
    }

    /** Empty while reports are withheld. */
    public synchronized Optional<Messages.Answer> poll(Messages.Question question) {
        Stamp since = question.since();
        // The counters first: if they were ahead of the report, an edge could skip what it has yet to relay.
        if (catchUp().isEmpty() || !(source.since(since) instanceof ReportSource.Issued issued)) {
            return Optional.empty();
        }
        Report report = issued.report();
        String name = question.renewal().name();
        Receipt receipt = counters.renew(question.renewal(), since).orElse(null);
        Validity validity = null;
        lags.remove(name);
        if (receipt != null && since != null && since.epoch() == report.epoch()) {
            lags.put(name, Math.max(0, report.to() - since.counter()));
            validity = dropsUnnamedPages(report, since)
                    ? counters.validity(name, since).orElse(null)
                    : null;
        }
        String coded = Base64.getEncoder().encodeToString(ReportCodec.encode(report, Coding.ELIDED));
        return Optional.of(
                new Messages.Answer(question.nonce(), coded, issued.age().toNanos(), receipt, validity));
    }

    synchronized void release(Renewal farewell) {
        counters.release(farewell.name(), farewell.token());
    }

    /** Gives the counters the latest reports, and returns where they stand. Empty while reports are withheld. */
    public synchronized Optional<Stamp> catchUp() {
        if (!(source.since(position) instanceof ReportSource.Issued issued)) {
            return Optional.empty();
        }
        counters.apply(issued.report()).stream()
                .limit(MAX_CHANGED - changed.size())
                .forEach(changed::add);
        position = issued.report().stamp();
        return Optional.of(position);
    }

    /** The counters of the pages that have changed since the last call. */
    public synchronized Map<Eurl, Integer> takeChanged() {
        Map<Eurl, Integer> counts = new LinkedHashMap<>();
        changed.forEach(page -> counts.put(page, counters.count(page)));
        changed.clear();
        lags.keySet()
                .retainAll(
                        counters.lessees().stream().map(Counters.Lessee::name).collect(ImmutableSet.toImmutableSet()));
        return counts;
    }

    synchronized List<Edge> edges() {
        return counters.lessees().stream()
                .map(edge -> new Edge(
                        edge.name(),
                        lags.get(edge.name()),
                        edge.silence().toMillis(),
                        edge.leaseLeft().toMillis(),
                        edge.pages()))
                .toList();
    }

    private static boolean dropsUnnamedPages(Report report, Stamp since) {
        return report.from() > since.counter()
                || report.segments().stream().anyMatch(segment -> segment.dropBefore() > since.counter());
    }
}
