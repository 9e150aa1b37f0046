package dev.freshet.attribution;

import dev.freshet.core.Reason;
import java.util.Locale;

/** Why a statement that a render heard counts for its page, or does not. */
public enum Evidence implements Reason {
    REQUEST_ID(Whose.OWN, "It carried the request's id."),
    URL_VALUES(Whose.OWN, "It has values of this URL, and of no other in flight."),
    ALONE(Whose.OWN, "No other request was in flight, and no background work is known to run its like."),
    EVERY_RENDER(Whose.OWN, "It ran in each of the latest renders that gave this page."),
    NOBODY_ELSE(Whose.OWN, "One render did without it, but nobody else is known to run it."),
    EARLIER_RENDER(Whose.OWN, "An earlier render ran it, and the site may have kept the answer."),
    OVERLAP(Whose.UNSURE, "It ran during the render, and nothing shows yet that it was somebody else's."),
    NOT_NEEDED(Whose.NEIGHBOUR, "Another render gave the same page without it."),
    POLLER(Whose.NEIGHBOUR, "It runs at a pace of its own, and this route has finished without it."),
    IGNORED_CONNECTION(Whose.NEIGHBOUR, "Its connection is named under freshet.ignore-connections.");

    /** Only a neighbour's statements do not count. */
    public enum Whose {
        OWN,
        UNSURE,
        NEIGHBOUR;

        public String code() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Whose whose;
    private final String explanation;

    Evidence(Whose whose, String explanation) {
        this.whose = whose;
        this.explanation = explanation;
    }

    public Whose whose() {
        return whose;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
