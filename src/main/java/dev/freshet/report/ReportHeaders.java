package dev.freshet.report;

/** The names that travel beside a report's bytes, because they differ from one answer to the next. */
public final class ReportHeaders {
    /** Repeats the poll's {@code nonce} parameter, so that a replayed answer is known for one. */
    public static final String NONCE = "Freshet-Nonce";

    /** {@code Age} in milliseconds. Whole seconds, rounded up at each edge, would soon use up all trust. */
    public static final String AGE_MILLIS = "Freshet-Age-Ms";

    /** {@code shared} if a page request with the poll's credentials could be a hit, or else {@code personal}. */
    public static final String VISITOR = "Freshet-Visitor";

    private ReportHeaders() {}
}
