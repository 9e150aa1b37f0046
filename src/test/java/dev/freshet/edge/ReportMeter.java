package dev.freshet.edge;

import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Counts the bytes on an edge's connections for reports, as they cross a {@link Cable}. */
final class ReportMeter implements Supplier<Cable.Wiretap> {
    private static final Pattern HEAD = Pattern.compile("HTTP/1\\.1 \\d{3} .*?\r\n\r\n", Pattern.DOTALL);

    private final StringBuilder sent = new StringBuilder();
    private final StringBuilder received = new StringBuilder();

    /** What has crossed since the last reading. The headers are part of what was received. */
    record Reading(String sent, int received, int headers) {}

    /** An edge keeps its own requests and its visitors' on different connections, so the first request tells. */
    @Override
    public Cable.Wiretap get() {
        AtomicReference<Boolean> forReports = new AtomicReference<>();
        return (upward, bytes, length) -> {
            String text = new String(bytes, 0, length, StandardCharsets.ISO_8859_1);
            forReports.compareAndSet(null, text.startsWith("GET /_freshet/"));
            if (Boolean.TRUE.equals(forReports.get())) {
                note(upward, text);
            }
        };
    }

    synchronized Reading read() {
        int headers = HEAD.matcher(received)
                .results()
                .mapToInt(head -> head.end() - head.start())
                .sum();
        Reading reading = new Reading(sent.toString(), received.length(), headers);
        sent.setLength(0);
        received.setLength(0);
        return reading;
    }

    private synchronized void note(boolean upward, String text) {
        (upward ? sent : received).append(text);
    }
}
