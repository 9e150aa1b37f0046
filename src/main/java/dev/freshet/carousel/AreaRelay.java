package dev.freshet.carousel;

import dev.freshet.broadcast.Answers;
import dev.freshet.client.ClientReason;
import dev.freshet.geo.Area;
import dev.freshet.geo.AreaCodec;
import dev.freshet.proxy.Errands;
import dev.freshet.report.Coding;
import dev.freshet.report.ReportHeaders;
import dev.freshet.report.Stamp;
import dev.freshet.route.OwnServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An edge's routes for reports by area. It does not know where pages went that it never held, so it passes each
 * question on. The answer is made after the reader asked, and so has no age.
 */
@SuppressWarnings("serial") // never serialized
public final class AreaRelay extends OwnServlet {
    /** Well below the connections that the edge has for its own polls. */
    private static final int MAX_UNDER_WAY = 32;

    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Errands errands;
    private final Supplier<URI> upstream;
    private final Answers answers;
    private final Semaphore room = new Semaphore(MAX_UNDER_WAY);

    public AreaRelay(Errands errands, Supplier<URI> upstream, Answers answers) {
        super(READING);
        this.errands = errands;
        this.upstream = upstream;
        this.answers = answers;
    }

    /** The path and query that ask for a range. */
    public static String target(String path, Area area, Coding coding, @Nullable Stamp seen) {
        return path + "?area=" + area + "&coding=" + coding.label() + (seen == null ? "" : "&since=" + seen);
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Optional<Answers.Question> question = answers.begin(request, response);
        if (question.isEmpty()) {
            return;
        }
        String path = request.getServletPath();
        Optional<Area> area = Optional.ofNullable(request.getParameter("area")).flatMap(Area::parse);
        if (path.equals(AreaServlet.PLAN)) {
            relay(path + "?", response);
        } else if (!path.equals(AreaServlet.POLL)) {
            Answers.refuse(response, 501, "Only a gateway holds connections for an area; poll instead.");
        } else if (area.isEmpty()) {
            Answers.refuse(response, 400, "area must be " + Area.FORM + ".");
        } else {
            relay(
                    target(
                                    path,
                                    area.get(),
                                    question.get().coding(),
                                    question.get().seen()) + "&",
                    response);
        }
    }

    /** With a nonce of the edge's own, so that no reader can have an old answer passed off as new. */
    private void relay(String target, HttpServletResponse response) throws IOException {
        if (!room.tryAcquire()) {
            Answers.refuse(response, 503, "Too many questions for an area are under way at this edge.");
            return;
        }
        String nonce = Long.toHexString(ThreadLocalRandom.current().nextLong());
        Errands.Reply reply;
        try {
            reply = errands.send(
                    errands.request(upstream.get(), target + "nonce=" + nonce), PATIENCE, AreaCodec.MAX_BYTES);
        } catch (IOException e) {
            Answers.withhold(response, ClientReason.NO_FRESH_REPORT);
            return;
        } finally {
            room.release();
        }
        if (reply.status() == 404) {
            Answers.refuse(response, 404, "The gateway does not report by area (freshet.geo.enabled).");
        } else if (reply.status() == 200 && nonce.equals(reply.headers().first(ReportHeaders.NONCE))) {
            Answers.send(response, reply.body());
        } else {
            Answers.withhold(response, ClientReason.NO_FRESH_REPORT);
        }
    }
}
