package dev.freshet.capture;

import dev.freshet.core.Ticker;
import dev.freshet.url.Route;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides which requests a statement belongs to: the ones that its ids name or, if none of those is
 * in flight, every fill that is. The second is safe, since a render's statements are seen while it
 * waits for their answers, and less precise.
 */
public final class Attribution implements Observer {
    /** What one fill may gather; past either limit it is not cached. */
    public static final int MAX_STATEMENTS = 10_000;

    public static final long MAX_CHARACTERS = 16L << 20;

    /** A request open for longer is a stream, and says no more about who ran SQL than a background job does. */
    private static final long STREAM_NANOS = Duration.ofSeconds(30).toNanos();

    /** How firmly a statement is tied to a request. */
    public enum Tie {
        /** It carried the request's id. */
        ID,
        /** Only this request's route was in flight. */
        ALONE,
        /** It may as well be another route's. */
        OVERLAP
    }

    public record Attributed(Observation observation, Tie tie) {}

    /** What a request gathered; {@code complete} is false if it went past a limit. */
    public record Gathered(List<Attributed> statements, boolean complete) {}

    /** One request at the origin. */
    public static final class Flight {
        private final String id;
        private final Route route;
        private final boolean fill;
        private final long startNanos;
        private final List<Attributed> statements = new ArrayList<>();
        private long characters;
        private boolean complete = true;

        private Flight(String id, Route route, boolean fill, long startNanos) {
            this.id = id;
            this.route = route;
            this.fill = fill;
            this.startNanos = startNanos;
        }

        public String id() {
            return id;
        }

        private void add(Observation observation, Tie tie, long size) {
            if (!fill || !complete) {
                return;
            }
            characters += size;
            statements.add(new Attributed(observation, tie));
            if (statements.size() > MAX_STATEMENTS || characters > MAX_CHARACTERS) {
                complete = false;
                statements.clear();
            }
        }
    }

    private final Ticker ticker;
    private final SecureRandom ids = new SecureRandom();
    private final Map<String, Flight> flights = new HashMap<>();

    public Attribution(Ticker ticker) {
        this.ticker = ticker;
    }

    public Flight begin(Route route, boolean fill) {
        // Unguessable, or a visitor could put another request's id into SQL and so hide a read.
        byte[] id = new byte[16];
        ids.nextBytes(id);
        Flight flight = new Flight(HexFormat.of().formatHex(id), route, fill, ticker.nanos());
        synchronized (this) {
            flights.put(flight.id, flight);
        }
        return flight;
    }

    /** Ends a flight; ending it again is harmless. */
    public synchronized Gathered end(Flight flight) {
        flights.remove(flight.id);
        return new Gathered(Collections.unmodifiableList(flight.statements), flight.complete);
    }

    @Override
    public synchronized void observe(Observation observation) {
        if (flights.isEmpty()) {
            return;
        }
        long size = observation instanceof Observation.Ran ran ? ran.query().characters() : 0;
        boolean named = false;
        for (String id : observation.requestIds()) {
            Flight flight = flights.get(id);
            if (flight != null) {
                flight.add(observation, Tie.ID, size);
                named = true;
            }
        }
        if (!named) {
            Route only = onlyRoute();
            flights.values()
                    .forEach(flight ->
                            flight.add(observation, flight.route.equals(only) ? Tie.ALONE : Tie.OVERLAP, size));
        }
    }

    private @Nullable Route onlyRoute() {
        long now = ticker.nanos();
        Route only = null;
        for (Flight flight : flights.values()) {
            if (now - flight.startNanos < STREAM_NANOS) {
                if (only != null && !only.equals(flight.route)) {
                    return null;
                }
                only = flight.route;
            }
        }
        return only;
    }
}
