package dev.freshet.client;

import dev.freshet.core.Reason;

/** Why a client drops, refuses or holds back a copy. */
public enum ClientReason implements Reason {
    REPORTED("A report named the page."),
    DROP_ALL("A report said that every older page is gone."),
    NEW_EPOCH("The gateway began a new epoch, so nothing is known about older copies."),
    MISSED_WINDOW("The client was away for longer than reports reach back."),
    NO_FRESH_REPORT("No poll for reports has been answered recently enough."),
    OTHER_EPOCH("The page's stamp is not of the epoch that the client follows."),
    OVERTAKEN_BY_REPORT("A report named the page while it was on its way."),
    SLOW_RESPONSE("The page took longer to arrive than reports are remembered.");

    private final String explanation;

    ClientReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
