package dev.freshet.geo;

import dev.freshet.core.Reason;

/** Why a reader of one area drops or refuses a copy. */
public enum AreaReason implements Reason {
    REPORTED_IN_AREA("The filter for the page's place says that it may have gone."),
    OUTSIDE_AREA(
            "The page lies outside the area or came without Freshet-Place, and the area's reports leave such pages out.");

    private final String explanation;

    AreaReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
