package dev.freshet.peer;

import dev.freshet.core.Reason;

/** Where a page came from, if not from the upstream. */
public enum PeerReason implements Reason {
    PEER("The body was borrowed from a peer, and matched the upstream's digest.");

    private final String explanation;

    PeerReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
