package dev.freshet.client;

import dev.freshet.report.Coding;
import dev.freshet.report.Stamp;
import org.jspecify.annotations.Nullable;

/**
 * A question for reports that has been asked. It can be answered once.
 *
 * @param since what the client had seen by then
 */
public record Poll(long number, long askedNanos, @Nullable Stamp since) {
    /** Differs from poll to poll, and between clients but by chance. */
    public String nonce() {
        return Long.toUnsignedString(askedNanos + number, Character.MAX_RADIX);
    }

    /** The query to send to {@code /_freshet/report}. */
    public String query(Coding coding) {
        return "coding=" + coding.label() + "&nonce=" + nonce() + (since == null ? "" : "&since=" + since);
    }
}
