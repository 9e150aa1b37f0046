package dev.freshet.attribution;

import dev.freshet.footprint.Query;
import dev.freshet.url.Resource;
import java.util.ArrayList;
import java.util.List;

/** One request at the origin, and the statements that it heard. Only {@link Attribution} changes it, until it has ended. */
public final class Flight {
    /** What one fill may gather; past either limit it is not cached. */
    public static final int MAX_STATEMENTS = 10_000;

    public static final long MAX_CHARACTERS = 16L << 20;

    /** Statements that do not count are kept only to be shown. */
    private static final int MAX_LEFT_OUT = 20;

    /** How a statement came to be heard. */
    public enum Tie {
        /** It carried the request's id. */
        ID,
        /** It carried no id of any request in flight. */
        OVERLAP,
        /** It carried another request's id, and yet this one may have used it. */
        OTHERS_ID,
        /** The operator has named its connection. */
        LEFT_OUT
    }

    public record Heard(Sighting sighting, Tie tie) {}

    final Request request;
    final long startNanos;
    final List<Heard> heard = new ArrayList<>();
    long endNanos;

    /** The time that all requests had taken together when this one began, and when it ended. */
    double workAtStart;

    double workAtEnd;

    /** Whether a trial held an answer back while it was in flight. */
    boolean disturbed;

    private final String id;
    private boolean tagged;

    private long characters;
    private int leftOut;
    private boolean complete = true;

    Flight(String id, Request request, long startNanos) {
        this.id = id;
        this.request = request;
        this.startNanos = startNanos;
    }

    public String id() {
        return id;
    }

    public Resource resource() {
        return request.resource;
    }

    /** False if it went past a limit. */
    public boolean isComplete() {
        return complete;
    }

    public long startNanos() {
        return startNanos;
    }

    /** Whether no SQL at all ran meanwhile, but on connections that the operator has named. */
    public boolean heardNothing() {
        return heard.stream().allMatch(one -> one.tie() == Tie.LEFT_OUT);
    }

    public boolean overlappedTrial() {
        return disturbed;
    }

    long nanos() {
        return endNanos - startNanos;
    }

    /** Whether any statement has carried its id. */
    boolean isTagged() {
        return tagged;
    }

    void hear(Sighting sighting, Tie tie) {
        if (!request.fill || !complete || (tie == Tie.LEFT_OUT && ++leftOut > MAX_LEFT_OUT)) {
            return;
        }
        tagged |= tie == Tie.ID;
        Query query = sighting.observation.query();
        characters += query == null ? 0 : query.characters();
        heard.add(new Heard(sighting, tie));
        if (heard.size() > MAX_STATEMENTS || characters > MAX_CHARACTERS) {
            complete = false;
            heard.clear();
        }
    }
}
