package dev.freshet.client;

import dev.freshet.core.Headers;
import dev.freshet.core.Ticker;
import dev.freshet.report.BadReportException;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.ReportHeaders;
import dev.freshet.report.Segment;
import dev.freshet.report.Stamp;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides which copies a cache may keep and serve, given the reports that it hears. It holds no bodies
 * and does no I/O: the owner stores pages under keys of its own, and is told which to drop.
 *
 * <p>Two things are kept apart. The <i>position</i> is the stamp up to which every report has been
 * applied; any report can advance it. <i>Trust</i> is the knowledge that the position was the gateway's
 * own a moment ago. Only the answer to a poll gives it, and it counts from the asking, less the answer's
 * age, since a report may have been held up anywhere on its way. Hits and pushed reports never renew it.
 *
 * <p>Every method synchronizes on this object and calls the listener under that lock. An owner that must
 * store a page in the same step as {@link #keep} synchronizes on it too.
 *
 * @param <K> the owner's name for a copy
 */
public final class ReportClient<K> {
    /** With the gateway's two seconds, this bounds staleness at seven. */
    public static final Duration TRUST = Duration.ofSeconds(5);

    private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d{1,9}");

    /** What came of a report. */
    public enum Outcome {
        /** The client stands at or past the report's end, and trusts its copies. */
        TRUSTED,
        /** The client stands at or past the report's end, with no more trust than before. */
        APPLIED,
        /** A pushed report began past the client's position. Trust has ended: poll. */
        GAP,
        /** It was unreadable, or no answer to this poll. Nothing has changed. */
        REJECTED
    }

    private final Ticker ticker;
    private final Duration trust;
    private final BiConsumer<K, ClientReason> dropped;
    private final Copies<K> copies = new Copies<>();
    private final RecentReports recent = new RecentReports();

    private @Nullable Stamp position;
    private @Nullable Long confirmedNanos;
    private long pollsAsked;
    private long pollsSettled;

    /** Whether the position has passed reports unheard, against which arriving pages must still be checked. */
    private boolean leapt;

    /**
     * Starts with no copies and no trust.
     *
     * @param dropped told of each copy that must no longer be served
     */
    public ReportClient(Ticker ticker, Duration trust, BiConsumer<K, ClientReason> dropped) {
        this.ticker = ticker;
        this.trust = trust;
        this.dropped = dropped;
    }

    /** Call just before a poll is sent. */
    public synchronized Poll ask() {
        return new Poll(++pollsAsked, ticker.nanos(), position);
    }

    /** Takes a poll's answer as it came over HTTP. */
    public Outcome polled(Poll poll, Headers headers, byte[] body) {
        try {
            Report report = ReportCodec.decode(body);
            return ageOfAnswer(poll, headers)
                    .map(age -> polled(poll, report, age))
                    .orElse(Outcome.REJECTED);
        } catch (BadReportException unreadable) {
            return Outcome.REJECTED;
        }
    }

    /** Takes a poll's answer, which was {@code age} old when it was sent. */
    public synchronized Outcome polled(Poll poll, Report report, Duration age) {
        Stamp since = poll.since();
        boolean behind = since != null && since.epoch() == report.epoch() && report.to() < since.counter();
        if (poll.number() <= pollsSettled || behind || age.isNegative()) {
            return Outcome.REJECTED;
        }
        pollsSettled = poll.number();
        Stamp known = follow(report);
        if (known.counter() < report.from()) {
            known = skipTo(new Stamp(report.epoch(), report.from()), copies.stampedBefore(report.from()));
        }
        if (leapt) {
            leapt = false;
            long reached = known.counter();
            report.segments().stream()
                    .filter(segment -> segment.from() < reached)
                    .forEach(segment -> recent.add(segment, ticker.nanos()));
        }
        apply(report, known);
        long confirmed = poll.askedNanos() - age.toNanos();
        if (confirmedNanos == null || confirmed - confirmedNanos > 0) {
            confirmedNanos = confirmed;
        }
        return distrust() == null ? Outcome.TRUSTED : Outcome.APPLIED;
    }

    /** Takes a report that came unasked. */
    public Outcome pushed(byte[] body) {
        try {
            return pushed(ReportCodec.decode(body));
        } catch (BadReportException unreadable) {
            return Outcome.REJECTED;
        }
    }

    /** Takes a report that came unasked. It drops copies, and vouches for none. */
    public synchronized Outcome pushed(Report report) {
        if (position != null && position.epoch() != report.epoch()) {
            pollsSettled = pollsAsked; // their answers may be of the epoch that has just ended
        }
        Stamp known = follow(report);
        if (known.counter() < report.from()) {
            report.segments().forEach(segment -> invalidate(segment, known.counter()));
            confirmedNanos = null;
            return Outcome.GAP;
        }
        apply(report, known);
        return Outcome.APPLIED;
    }

    /**
     * Crosses a missed window with the upstream's word on each copy, as a registered client may.
     *
     * @param asOf when the word held; ignored unless it is of this epoch and ahead of the position
     * @param valid true only for copies that the upstream vouched for
     */
    public synchronized void revalidated(Stamp asOf, Predicate<K> valid) {
        if (position != null && position.epoch() == asOf.epoch() && position.counter() < asOf.counter()) {
            leapt = true;
            skipTo(
                    asOf,
                    copies.stampedBefore(asOf.counter()).stream()
                            .filter(valid.negate())
                            .toList());
        }
    }

    /** Call just before a page is requested. */
    public synchronized Fetch beginFetch() {
        return recent.begin(ticker.nanos());
    }

    /** Takes charge of a page that has arrived and returns null, or says why it must not be kept. */
    public synchronized @Nullable ClientReason keep(Fetch fetch, K key, Eurl page, Stamp stamp) {
        if (position == null || position.epoch() != stamp.epoch()) {
            return ClientReason.OTHER_EPOCH;
        }
        if (ticker.nanos() - fetch.startNanos() > Fetch.LONGEST.toNanos()) {
            return ClientReason.SLOW_RESPONSE;
        }
        if (recent.overtook(fetch, page, stamp.counter())) {
            return ClientReason.OVERTAKEN_BY_REPORT;
        }
        copies.put(key, page, stamp.counter());
        return null;
    }

    /** The owner has let go of a copy by itself. The listener is not told. */
    public synchronized void forget(K key) {
        copies.remove(key);
    }

    public synchronized boolean holds(K key) {
        return copies.holds(key);
    }

    public synchronized List<K> keys() {
        return copies.keys();
    }

    public synchronized boolean mayServe(K key) {
        return distrust() == null && copies.holds(key);
    }

    /** Why no copy may be served now, or null if they may. */
    public synchronized @Nullable ClientReason distrust() {
        return age().filter(age -> age.compareTo(trust) < 0).isPresent() ? null : ClientReason.NO_FRESH_REPORT;
    }

    /** How long ago the position was last known to be the gateway's: the {@code Age} of a relayed report. */
    public synchronized Optional<Duration> age() {
        return Optional.ofNullable(confirmedNanos).map(then -> Duration.ofNanos(ticker.nanos() - then));
    }

    public synchronized Optional<Stamp> position() {
        return Optional.ofNullable(position);
    }

    /** Whether all that went up to a stamp has been dropped here. */
    public synchronized boolean reached(Stamp stamp) {
        return position != null && position.epoch() == stamp.epoch() && position.counter() >= stamp.counter();
    }

    /** The age that an answer's headers state; empty if they are garbled, or answer another poll. */
    public static Optional<Duration> ageOfAnswer(Poll poll, Headers headers) {
        String seconds = Objects.requireNonNullElse(headers.first("Age"), "0");
        String millis = Objects.requireNonNullElse(headers.first(ReportHeaders.AGE_MILLIS), "0");
        if (!poll.nonce().equals(headers.first(ReportHeaders.NONCE))
                || !WHOLE_NUMBER.matcher(seconds).matches()
                || !WHOLE_NUMBER.matcher(millis).matches()) {
            return Optional.empty();
        }
        // Age is the exact figure rounded up. Where it is more, something on the way has added to it.
        long coarse = Long.parseLong(seconds) * 1000;
        long exact = Long.parseLong(millis);
        return Optional.of(Duration.ofMillis(coarse - exact >= 1000 ? coarse : exact));
    }

    /** The position within the report's epoch, voiding everything if that is a new one. */
    private Stamp follow(Report report) {
        if (position != null && position.epoch() == report.epoch()) {
            return position;
        }
        confirmedNanos = null;
        recent.clear();
        drop(copies.keys(), ClientReason.NEW_EPOCH);
        return skipTo(new Stamp(report.epoch(), report.from()), List.of());
    }

    private Stamp skipTo(Stamp stamp, List<K> unproven) {
        drop(unproven, ClientReason.MISSED_WINDOW);
        if (stamp.counter() > 0) {
            recent.addGap(stamp.counter(), ticker.nanos());
        }
        position = stamp;
        return stamp;
    }

    private void apply(Report report, Stamp known) {
        for (Segment segment : report.segments()) {
            if (segment.to() > known.counter()) {
                invalidate(segment, known.counter());
            }
        }
        position = report.to() > known.counter() ? report.stamp() : known;
    }

    /** Passes over what went up to {@code known}: copies kept since then are newer, whatever their stamps. */
    private void invalidate(Segment whole, long known) {
        Segment segment = whole.from() < known ? whole.after(known) : whole;
        recent.add(segment, ticker.nanos());
        if (segment.dropBefore() > 0) {
            drop(copies.stampedBefore(segment.dropBefore()), ClientReason.DROP_ALL);
        }
        for (Segment.Entry entry : segment.entries()) {
            drop(copies.namedBy(segment, entry), ClientReason.REPORTED);
        }
    }

    private void drop(List<K> keys, ClientReason reason) {
        for (K key : keys) {
            if (copies.remove(key)) {
                dropped.accept(key, reason);
            }
        }
    }
}
