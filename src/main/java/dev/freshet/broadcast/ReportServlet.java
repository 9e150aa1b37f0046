package dev.freshet.broadcast;

import dev.freshet.report.Coding;
import dev.freshet.report.ReportHeaders;
import dev.freshet.report.Stamp;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The three ways to get reports: a poll, a held connection, and JSON. */
@SuppressWarnings("serial") // never serialized
public final class ReportServlet extends HttpServlet {
    public static final String POLL = "/_freshet/report";
    public static final String STREAM = "/_freshet/report/stream";
    public static final String JSON = "/_freshet/report.json";

    private static final Pattern NONCE = Pattern.compile("[0-9A-Za-z_-]{1,32}");

    private final Broadcaster broadcaster;
    private final Visitors visitors;
    private final List<AnswerHeader> extras;

    /** The JSON view is made afresh for each reader, so it gets one core at most. */
    private final Semaphore jsonTurn = new Semaphore(1);

    public ReportServlet(Broadcaster broadcaster, Visitors visitors, List<AnswerHeader> extras) {
        this.extras = List.copyOf(extras);
        this.broadcaster = broadcaster;
        this.visitors = visitors;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("Cache-Control", "no-store");
        String since = request.getParameter("since");
        String nonce = request.getParameter("nonce");
        Stamp seen = since == null ? null : Stamp.parse(since).orElse(null);
        Optional<Coding> coding =
                Coding.parse(Objects.requireNonNullElse(request.getParameter("coding"), Coding.ELIDED.label()));
        if (since != null && seen == null) {
            refuse(response, 400, "since must be a stamp: 16 hex digits, a hyphen and a counter.");
        } else if (coding.isEmpty()) {
            refuse(response, 400, "coding must be ts, elided or compact.");
        } else if (nonce != null && !NONCE.matcher(nonce).matches()) {
            refuse(response, 400, "nonce must be 1 to 32 letters, digits, hyphens or underscores.");
        } else {
            if (nonce != null) {
                response.setHeader(ReportHeaders.NONCE, nonce);
            }
            answer(request, response, coding.get(), seen);
        }
    }

    private void answer(HttpServletRequest request, HttpServletResponse response, Coding coding, @Nullable Stamp seen)
            throws IOException {
        response.setHeader(ReportHeaders.VISITOR, visitors.isPersonal(request) ? "personal" : "shared");
        extras.forEach(extra -> response.setHeader(extra.name(), extra.value()));
        ReportSource.Answer answer = broadcaster.source().since(seen);
        if (answer instanceof ReportSource.Withheld withheld) {
            response.setHeader(
                    "Cache-Status",
                    "freshet; fwd=bypass; detail=" + withheld.reason().code());
            refuse(response, 503, withheld.reason().explanation());
        } else if (answer instanceof ReportSource.Issued issued) {
            switch (request.getServletPath()) {
                case STREAM -> hold(request, response, coding, seen);
                case JSON -> describe(response, issued);
                default -> {
                    setAge(response, issued.age());
                    send(
                            response,
                            "application/octet-stream",
                            broadcaster.encodings().binary(issued.report(), coding));
                }
            }
        }
    }

    private void hold(HttpServletRequest request, HttpServletResponse response, Coding coding, @Nullable Stamp seen)
            throws IOException {
        if (!request.isAsyncSupported()) {
            refuse(response, 501, "A filter of this application does not support held connections; poll instead.");
        } else if (!broadcaster.hasRoom()) {
            refuse(response, 503, "No more connections can be held (freshet.reports.max-listeners); poll instead.");
        } else {
            response.setContentType("text/event-stream");
            response.setHeader("X-Accel-Buffering", "no");
            if (request.getMethod().equals("GET")) {
                // The container's own response: a filter's wrapper might buffer, or lack non-blocking writes.
                broadcaster.add(new Listener(broadcaster, request.startAsync(), coding, seen));
            }
        }
    }

    private void describe(HttpServletResponse response, ReportSource.Issued issued) throws IOException {
        if (!jsonTurn.tryAcquire()) {
            refuse(response, 503, "The JSON view serves one reader at a time; programs should use " + POLL + ".");
            return;
        }
        byte[] json;
        try {
            json = ReportJson.of(issued.report(), issued.age());
        } finally {
            jsonTurn.release();
        }
        send(response, "application/json", json);
    }

    private static void setAge(HttpServletResponse response, Duration age) {
        if (!age.isZero()) {
            long millis = age.plusNanos(999_999).toMillis();
            response.setHeader("Age", Long.toString((millis + 999) / 1000));
            response.setHeader(ReportHeaders.AGE_MILLIS, Long.toString(millis));
        }
    }

    private static void refuse(HttpServletResponse response, int status, String sentence) throws IOException {
        response.setStatus(status);
        if (status == HttpServletResponse.SC_SERVICE_UNAVAILABLE) {
            response.setHeader("Retry-After", "1");
        }
        send(response, "text/plain;charset=utf-8", (sentence + "\n").getBytes(StandardCharsets.UTF_8));
    }

    private static void send(HttpServletResponse response, String type, byte[] body) throws IOException {
        response.setContentType(type);
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }
}
