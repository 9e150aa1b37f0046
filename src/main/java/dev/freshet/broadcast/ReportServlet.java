package dev.freshet.broadcast;

import dev.freshet.report.Coding;
import dev.freshet.report.ReportHeaders;
import dev.freshet.report.Stamp;
import dev.freshet.route.OwnServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** The three ways to get reports: a poll, a held connection, and JSON. */
@SuppressWarnings("serial") // never serialized
public final class ReportServlet extends OwnServlet {
    public static final String POLL = "/_freshet/report";
    public static final String STREAM = "/_freshet/report/stream";
    public static final String JSON = "/_freshet/report.json";

    private final Broadcaster broadcaster;
    private final Answers answers;

    /** The JSON view is made afresh for each reader, so it gets one core at most. */
    private final Semaphore jsonTurn = new Semaphore(1);

    public ReportServlet(Broadcaster broadcaster, Answers answers) {
        super(READING);
        this.broadcaster = broadcaster;
        this.answers = answers;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Optional<Answers.Question> question = answers.begin(request, response);
        if (question.isPresent()) {
            answer(request, response, question.get().coding(), question.get().seen());
        }
    }

    private void answer(HttpServletRequest request, HttpServletResponse response, Coding coding, @Nullable Stamp seen)
            throws IOException {
        ReportSource.Answer answer = broadcaster.source().since(seen);
        if (answer instanceof ReportSource.Withheld withheld) {
            Answers.withhold(response, withheld.reason());
        } else if (answer instanceof ReportSource.Issued issued) {
            switch (request.getServletPath()) {
                case STREAM -> hold(request, response, coding, seen);
                case JSON -> describe(response, issued);
                default -> {
                    setAge(response, issued.age());
                    Answers.send(response, broadcaster.encodings().binary(issued.report(), coding));
                }
            }
        }
    }

    private void hold(HttpServletRequest request, HttpServletResponse response, Coding coding, @Nullable Stamp seen)
            throws IOException {
        if (Answers.mayHold(request, response, broadcaster.hasRoom(), "freshet.reports.max-listeners")) {
            // The container's own response: a filter's wrapper might buffer, or lack non-blocking writes.
            broadcaster.add(new Listener(broadcaster, request.startAsync(), coding, seen));
        }
    }

    private void describe(HttpServletResponse response, ReportSource.Issued issued) throws IOException {
        if (!jsonTurn.tryAcquire()) {
            Answers.refuse(
                    response, 503, "The JSON view serves one reader at a time; programs should use " + POLL + ".");
            return;
        }
        byte[] json;
        try {
            json = ReportJson.of(issued.report(), issued.age());
        } finally {
            jsonTurn.release();
        }
        Answers.send(response, "application/json", json);
    }

    private static void setAge(HttpServletResponse response, Duration age) {
        if (!age.isZero()) {
            long millis = age.plusNanos(999_999).toMillis();
            response.setHeader("Age", Long.toString((millis + 999) / 1000));
            response.setHeader(ReportHeaders.AGE_MILLIS, Long.toString(millis));
        }
    }
}
