package dev.freshet.broadcast;

import dev.freshet.report.Report;
import java.nio.charset.StandardCharsets;
import java.util.Base64;

/** What goes down a held connection. */
public final class Pushes {
    private Pushes() {}

    /**
     * An IR or a UIR, less the segments that every listener has had. The newest always goes: an edge keeps it in
     * place of the many small ones that it covers.
     */
    public static Report news(Report scheduled) {
        return scheduled.after(scheduled.to() - 1);
    }

    /** An encoded report as one server-sent event. */
    public static byte[] event(byte[] report) {
        return ("data: " + Base64.getEncoder().encodeToString(report) + "\n\n").getBytes(StandardCharsets.US_ASCII);
    }
}
