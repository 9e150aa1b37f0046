package dev.freshet.broadcast;

import dev.freshet.core.Reason;
import dev.freshet.report.Coding;
import dev.freshet.report.ReportHeaders;
import dev.freshet.report.Stamp;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the routes for reports have in common: their parameters, their headers and their refusals. */
public final class Answers {
    private static final Pattern NONCE = Pattern.compile("[0-9A-Za-z_-]{1,32}");

    /** What a client asks for, and what it has seen. */
    public record Question(Coding coding, @Nullable Stamp seen) {}

    private final Visitors visitors;
    private final List<AnswerHeader> extras;

    public Answers(Visitors visitors, List<AnswerHeader> extras) {
        this.visitors = visitors;
        this.extras = List.copyOf(extras);
    }

    /** Reads the parameters and sets the headers of any answer. Empty if the request has been refused. */
    public Optional<Question> begin(HttpServletRequest request, HttpServletResponse response) throws IOException {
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
            response.setHeader(ReportHeaders.VISITOR, visitors.isPersonal(request) ? "personal" : "shared");
            extras.forEach(extra -> response.setHeader(extra.name(), extra.value()));
            return Optional.of(new Question(coding.get(), seen));
        }
        return Optional.empty();
    }

    /** Prepares a stream of events, and returns whether the connection is now to be held. */
    public static boolean mayHold(
            HttpServletRequest request, HttpServletResponse response, boolean hasRoom, String limit)
            throws IOException {
        if (!request.isAsyncSupported()) {
            refuse(response, 501, "A filter of this application does not support held connections; poll instead.");
            return false;
        }
        if (!hasRoom) {
            refuse(response, 503, "No more connections can be held (" + limit + "); poll instead.");
            return false;
        }
        response.setContentType("text/event-stream");
        response.setHeader("X-Accel-Buffering", "no");
        return request.getMethod().equals("GET");
    }

    public static void withhold(HttpServletResponse response, Reason reason) throws IOException {
        response.setHeader("Cache-Status", "freshet; fwd=bypass; detail=" + reason.code());
        refuse(response, 503, reason.explanation());
    }

    public static void refuse(HttpServletResponse response, int status, String sentence) throws IOException {
        response.setStatus(status);
        if (status == HttpServletResponse.SC_SERVICE_UNAVAILABLE) {
            response.setHeader("Retry-After", "1");
        }
        send(response, "text/plain;charset=utf-8", (sentence + "\n").getBytes(StandardCharsets.UTF_8));
    }

    public static void send(HttpServletResponse response, byte[] message) throws IOException {
        send(response, "application/octet-stream", message);
    }

    static void send(HttpServletResponse response, String type, byte[] body) throws IOException {
        response.setContentType(type);
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }
}
