package dev.freshet.audit;

import dev.freshet.core.Reason;

/** How one comparison of a stored page ended. Only the first two are verdicts. */
enum Result implements Reason {
    FRESH("The page was the same as the origin's, apart from what differs on every render."),
    STALE("The page differed from the origin's, and no commit accounts for it."),
    OVERTAKEN("The page was dropped meanwhile, or no fence came back, so a commit may account for any difference."),
    UNSTEADY("Most of the page differs on every render, so it cannot be compared."),
    FAILED("The origin gave no whole page to compare with."),
    SKIPPED("The page is not tracked, reads the clock in its SQL, or matches freshet.audit.skip."),
    UNCHECKED("The visitor's answer was not a whole page, or too many were waiting to be compared.");

    private final String explanation;

    Result(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
