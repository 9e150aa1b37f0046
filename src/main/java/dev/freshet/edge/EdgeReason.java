package dev.freshet.edge;

import dev.freshet.core.Reason;

/** Why an edge holds back or refuses a page, beyond the reasons of any client. */
public enum EdgeReason implements Reason {
    WRITE_UNCONFIRMED("A write went through this edge, and no report has yet been shown to cover it."),
    BAD_STAMP("The upstream's Freshet-Stamp or Freshet-EURL header is missing its partner, or unreadable.");

    private final String explanation;

    EdgeReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
