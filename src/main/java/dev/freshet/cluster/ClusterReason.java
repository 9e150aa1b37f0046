package dev.freshet.cluster;

import dev.freshet.core.Reason;

/** Why a node of a cluster issues no reports, although it may serve hits itself. */
public enum ClusterReason implements Reason {
    REGROUPING("The nodes are agreeing on a new epoch, since one has joined, left or missed a record."),
    NODE_LATE("Another node is more than two seconds behind, so the pages that it has dropped are not all known.");

    private final String explanation;

    ClusterReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
