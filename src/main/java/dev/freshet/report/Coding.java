package dev.freshet.report;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** How a report's entries are written. */
public enum Coding {
    /** Every page with its own 64-bit stamp, as in the Timestamp algorithm. Kept for comparison. */
    TS,
    /** U_QAU elision: only pages queried after their update carry a stamp. Exact, so it can be relayed. */
    ELIDED,
    /** Elision, with eURLs cut short, sorted and Rice-coded. A false match costs a refetch. */
    COMPACT;

    public static Optional<Coding> parse(String name) {
        return Stream.of(values()).filter(coding -> coding.label().equals(name)).findFirst();
    }

    /** Its name in URLs and JSON. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
