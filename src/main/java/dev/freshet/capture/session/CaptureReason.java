package dev.freshet.capture.session;

import dev.freshet.core.Reason;

/** Why traffic to the database could not be turned into a statement to analyse. */
public enum CaptureReason implements Reason {
    STATEMENT_TOO_LONG("A statement or its parameters were longer than the limit, and were relayed unread."),
    STATEMENT_ENCODING("A statement was not valid text in an encoding that Freshet reads exactly."),
    STATEMENT_UNKNOWN("A prepared statement or cursor was used whose text Freshet has not seen or has not kept."),
    STATEMENT_FAILED("A statement failed for a passing cause, such as a time-out, so the page may be incomplete."),
    COMPUTED_ARGUMENT("EXECUTE was given an argument that calls a function."),
    QUERY_PLAN("EXPLAIN answers from statistics, which change unannounced."),
    FAST_PATH_CALL("A function was called outside SQL, as drivers do for large objects."),
    IMPORTED_SNAPSHOT("The transaction reads under another one's snapshot, whose age is not known."),
    PIPELINE_DIVERGED("A statement was sent before an earlier one had failed or changed the connection's settings."),
    OTHER_DATABASE("The statement ran in another database than the one that Freshet follows."),
    STANDBY_READ("The statement ran on a standby, which may lag behind the changes that Freshet has seen."),
    CONNECTION_UNREADABLE("Freshet cannot follow this database connection, and only relays it.");

    private final String explanation;

    CaptureReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }
}
