package dev.freshet.library;

import dev.freshet.core.Reason;

/** Why a page inside an application was not cached. */
public enum LibraryReason implements Reason {
    DECLINED("The application called doNotCache while it rendered the page."),
    NONCE("The page read a nonce that a filter made for this one request."),
    ACTUATOR("Actuator's endpoints report on the running application, which no commit describes."),
    EARLY_STATEMENTS("Filters ahead of the cache ran more statements than Freshet keeps for a request.");

    private final String explanation;

    LibraryReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
