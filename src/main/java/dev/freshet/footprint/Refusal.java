package dev.freshet.footprint;

/** Ends the analysis of a statement that cannot be tracked. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final SqlReason reason;

    Refusal(SqlReason reason, String detail) {
        super(detail, null, false, false);
        this.reason = reason;
    }

    Analysis.Untrackable analysis() {
        return new Analysis.Untrackable(reason, String.valueOf(getMessage()));
    }
}
