package dev.freshet.attribution;

import com.google.common.base.Stopwatch;
import dev.freshet.attribution.Flight.Tie;
import dev.freshet.capture.Observation;
import dev.freshet.capture.Observer;
import dev.freshet.capture.Sender;
import dev.freshet.core.Ticker;
import dev.freshet.footprint.Query;
import dev.freshet.url.Resource;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose statement it is. The database does not say, and an unchanged site does not either.
 *
 * <p><b>The invariant.</b> A stored page depends on every statement whose answer it used. It may depend on others
 * too; that only costs hits.
 *
 * <p><b>The safe start.</b> A page cannot use an answer before it has passed the tap. So a render <i>hears</i> every
 * statement that was sent or answered while it was in flight, and this class does no more than that. On a busy site
 * it is of little use alone: some worker's {@code SKIP LOCKED} is in every render, and some visitor's session, which
 * changes within a second. {@link Sorter} then takes statements away, each for a reason that {@link Evidence} names.
 *
 * <p><b>What is proven.</b> Take a site whose next statement follows from the URL and the answers so far, and some
 * renders of one page. Its first statement is in all of them. If no commit in between touched that, they all got the
 * same answer, so its second statement is in all of them too; and so on. Hence, while nothing that the renders share
 * is touched, a statement that one of them lacks is not the page's ({@link PageHistory}). A commit that a render saw
 * before the feed told of it does no harm: it touches a shared read, which the page keeps, so it drops the page.
 *
 * <p><b>What is taken on trust</b>, and what guards it.
 *
 * <ul>
 *   <li><i>That the site is like that.</i> It may pick at random, read the clock, keep answers in memory, or be
 *       deployed anew. So the renders must also have given the same page, within one quarter of an hour. Times among
 *       a statement's values are ignored ({@link Fingerprint}). A statement stays unless somebody else is known to
 *       run its like, and did so before the render that lacks it. And a read that the second render skipped stays
 *       if it has a value of the URL.
 *   <li><i>That a poller which one page of a route did without is not run by the others.</i> Only a statement with a
 *       pace of its own ({@link Rhythm}) is cleared so, and only where keeping it would cost the page. Unless it came
 *       on a connection that did nothing but poll, the page must also have come out the same twice. If pages are too
 *       slow ever to miss a poller, {@link Trials} hold it back for one render.
 *   <li><i>That a route which has shown that it reads the database always does</i> ({@link RouteEvidence}). This
 *       takes no dependency away. It keeps a clock or a file, which only overlaps SQL, from being stored for an hour.
 *   <li><i>That an id tells the truth.</i> A statement with one is heard only by that request, with two exceptions.
 *       Sites share answers, so a request also hears one that was running when it arrived, and any slow one. And an
 *       id in {@code application_name} outlives its request, so others hear those statements until they have set
 *       their own. Statements without an id are sorted as on any site: they may be the page's second pool.
 *   <li><i>That the connections which an operator has named serve no page.</i>
 * </ul>
 *
 * <p>Every table here is bounded. What is forgotten has to be learned again, and until then more counts.
 */
public final class Attribution implements Observer {
    /** A request open for longer is a stream, and says no more about who ran SQL than a background job does. */
    private static final long STREAM_NANOS = Duration.ofSeconds(30).toNanos();

    /** A statement that took this long may have kept other requests waiting for its answer. */
    static final Duration SLOW = Duration.ofMillis(50);

    /** This long after the last fill, only a sample of the statements is studied, which keeps the tap fast. */
    private static final long ATTENTION_NANOS = Duration.ofMinutes(1).toNanos();

    private static final int SAMPLE_PER_SECOND = 200;
    private static final long SECOND_NANOS = Duration.ofSeconds(1).toNanos();

    /** No fill waits longer for the pages that it always comes with. */
    private static final Duration LONGEST_STAGGER = Duration.ofSeconds(1);

    private static final int MAX_STAGGERS = 1_000;

    /**
     * Pages that are always asked for together, as by a crawler, cannot show whose a statement is. So the next fill of
     * such a page waits until these others have left the origin.
     */
    final Map<Resource, int[]> staggers = Collections.synchronizedMap(new Lru<>(MAX_STAGGERS));

    final Workload workload;
    final Trials trials;
    private final Duration longestStagger;
    private final Ticker ticker;
    private final Predicate<Sender> leftOut;
    private final SecureRandom ids = new SecureRandom();

    /** Oldest first. */
    private final Map<String, Flight> flights = new LinkedHashMap<>();

    private volatile int fills;
    private @Nullable InFlight inFlight;
    private long inFlightUntilNanos;
    private long lastFillNanos;
    private long sampleStartNanos;
    private int sampled;

    /** Statements from connections that are {@code leftOut} count for no page, unless they carry its id. */
    public Attribution(Ticker ticker, Predicate<Sender> leftOut) {
        this(ticker, leftOut, LONGEST_STAGGER);
    }

    Attribution(Ticker ticker, Predicate<Sender> leftOut, Duration longestStagger) {
        this.longestStagger = longestStagger;
        long now = ticker.nanos();
        this.ticker = ticker;
        this.leftOut = leftOut;
        this.workload = new Workload(now);
        this.trials = new Trials(ticker, workload);
        this.lastFillNanos = now - ATTENTION_NANOS;
        this.sampleStartNanos = now;
    }

    public Trials trials() {
        return trials;
    }

    public synchronized int requestsInFlight() {
        return inFlight(ticker.nanos()).requests.size();
    }

    /** Announces a request. Only a {@code fill} keeps what it hears, and it may be {@linkplain #staggers kept waiting}. */
    public Flight begin(Resource resource, boolean fill) {
        // Unguessable, or a visitor could put another request's id into SQL and so hide a read.
        byte[] id = new byte[16];
        ids.nextBytes(id);
        Request request = new Request(resource, fill);
        int[] rivals = fill ? staggers.remove(resource) : null;
        synchronized (this) {
            if (rivals != null) {
                awaitAbsence(rivals);
            }
            Flight flight = new Flight(HexFormat.of().formatHex(id), request, ticker.nanos());
            flights.put(flight.id(), flight);
            flight.disturbed = trials.isHolding();
            flight.workAtStart = changed(flight, 1, flight.startNanos);
            return flight;
        }
    }

    /** Ends a flight; ending it again is harmless. */
    public synchronized void end(Flight flight) {
        if (flights.remove(flight.id()) != null) {
            flight.endNanos = ticker.nanos();
            flight.workAtEnd = changed(flight, -1, flight.endNanos);
            notifyAll();
        }
    }

    @Override
    public void observe(Observation observation) {
        long now = ticker.nanos();
        InFlight around;
        synchronized (this) {
            around = inFlight(now);
            if (giveToNamed(observation, around)) {
                return;
            }
            if (fills == 0 && !isWorthStudy(now)) {
                return;
            }
        }
        // Outside the lock, since it reads the whole statement.
        boolean counts = !leftOut.test(observation.sender());
        Query query = observation.query();
        Fingerprint print = counts && query != null ? Fingerprint.of(query) : null;
        if (print != null && workload.isShortLived(observation.sender().connection(), now)) {
            print = print.ofOneRequest();
        }
        Workload.Study study =
                print == null ? null : workload.note(print, observation.sender().connection(), around, now);
        Sighting sighting = new Sighting(observation, around, print, study);
        trials.saw(sighting);
        if (fills > 0) {
            synchronized (this) {
                flights.values().forEach(flight -> flight.hear(sighting, counts ? Tie.OVERLAP : Tie.LEFT_OUT));
            }
        }
    }

    @Override
    public void answered(Observation observation, long sentNanos) {
        if (fills == 0) {
            return;
        }
        long now = ticker.nanos();
        boolean slow = now - sentNanos >= SLOW.toNanos();
        synchronized (this) {
            boolean named = observation.requestIds().stream().anyMatch(flights::containsKey);
            Sighting sighting = null;
            for (Flight flight : flights.values()) {
                // Any other fill heard it when it was sent, or has no reason to.
                boolean mayHaveWaited = flight.startNanos - sentNanos >= 0
                        || (slow && !observation.requestIds().isEmpty());
                if (flight.request.fill
                        && mayHaveWaited
                        && !observation.requestIds().contains(flight.id())) {
                    sighting = sighting == null ? late(observation, now) : sighting;
                    Tie tie = named ? Tie.OTHERS_ID : leftOut.test(observation.sender()) ? Tie.LEFT_OUT : Tie.OVERLAP;
                    flight.hear(sighting, tie);
                }
            }
        }
    }

    @Override
    public @Nullable CompletableFuture<?> pause(Sender sender) {
        CompletableFuture<?> pause = trials.pause(sender);
        if (pause != null) {
            synchronized (this) {
                flights.values().forEach(flight -> flight.disturbed = true);
            }
        }
        return pause;
    }

    private synchronized void awaitAbsence(int[] pages) {
        Stopwatch waited = Stopwatch.createStarted();
        try {
            while (InFlight.common(pages, inFlight(ticker.nanos()).pages).length > 0) {
                long millis = longestStagger.minus(waited.elapsed()).toMillis();
                if (millis <= 0) {
                    return;
                }
                wait(millis);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Sighting late(Observation observation, long now) {
        return new Sighting(observation, inFlight(now), null, null);
    }

    /** Returns whether the statement names any request in flight. */
    private boolean giveToNamed(Observation observation, InFlight around) {
        Sighting sighting = null;
        boolean lasting = true;
        for (String id : observation.requestIds()) {
            Flight flight = flights.get(id);
            if (flight != null) {
                sighting = sighting == null ? new Sighting(observation, around, null, null) : sighting;
                flight.hear(sighting, Tie.ID);
                lasting &= observation.sender().requestIds().contains(id);
            }
        }
        if (sighting != null && lasting) {
            // The site may be done with the named request, and have lent its connection to the next.
            for (Flight flight : flights.values()) {
                if (!flight.isTagged()) {
                    flight.hear(sighting, Tie.OTHERS_ID);
                }
            }
        }
        return sighting != null;
    }

    private boolean isWorthStudy(long now) {
        if (now - lastFillNanos < ATTENTION_NANOS) {
            return true;
        }
        if (now - sampleStartNanos >= SECOND_NANOS) {
            sampleStartNanos = now;
            sampled = 0;
        }
        return ++sampled <= SAMPLE_PER_SECOND;
    }

    private synchronized double changed(Flight flight, int by, long now) {
        inFlight = null;
        if (flight.request.fill) {
            fills = fills + by;
            lastFillNanos = now;
        }
        return workload.inFlight(flights.size(), now);
    }

    private InFlight inFlight(long now) {
        if (inFlight == null || now - inFlightUntilNanos >= 0) {
            List<Flight> young = flights.values().stream()
                    .filter(flight -> now - flight.startNanos < STREAM_NANOS)
                    .toList();
            inFlight = new InFlight(young.stream().map(flight -> flight.request).toList());
            inFlightUntilNanos = (young.isEmpty() ? now : young.get(0).startNanos) + STREAM_NANOS;
        }
        return inFlight;
    }
}
