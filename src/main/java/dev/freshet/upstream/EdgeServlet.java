package dev.freshet.upstream;

import com.google.common.primitives.Longs;
import dev.freshet.lease.Renewal;
import dev.freshet.prefetch.BroadcastList;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes for registered edges. Nothing of a request is read until it has shown the secret. */
@SuppressWarnings("serial") // never serialized
final class EdgeServlet extends HttpServlet {
    private static final Logger log = LoggerFactory.getLogger(EdgeServlet.class);

    private final Secret secret;
    private final Registrar registrar;
    private final BroadcastList requests;
    private final Rounds rounds;

    EdgeServlet(Secret secret, Registrar registrar, BroadcastList requests, Rounds rounds) {
        this.secret = secret;
        this.registrar = registrar;
        this.requests = requests;
        this.rounds = rounds;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("Cache-Control", "no-store");
        if (!secret.admits(request.getHeader(Secret.HEADER))) {
            refuse(response, 403, "Only an edge with this node's freshet.edge.secret may ask this.");
            return;
        }
        try {
            switch (request.getMethod() + " " + request.getServletPath()) {
                case "POST " + Messages.POLL -> poll(read(request, Messages.Question.class), response);
                case "POST " + Messages.REQUEST ->
                    requests.request(read(request, Messages.Wants.class).pages());
                case "POST " + Messages.RELEASE -> registrar.release(read(request, Renewal.class));
                case "GET " + Messages.LIST -> hold(request, response);
                default -> {
                    response.setHeader("Allow", request.getServletPath().equals(Messages.LIST) ? "GET" : "POST");
                    refuse(response, 405, "This route does not take that method.");
                }
            }
        } catch (IOException unreadable) {
            refuse(response, 400, "The request cannot be read: " + unreadable.getMessage() + ".");
        }
    }

    private void poll(Messages.Question question, HttpServletResponse response) throws IOException {
        Optional<Messages.Answer> answer = registrar.poll(question);
        if (answer.isPresent()) {
            send(response, answer.get());
        } else {
            refuse(response, 503, "This node cannot vouch for any page at the moment.");
        }
    }

    private void hold(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Long after = Longs.tryParse(Objects.requireNonNullElse(request.getParameter("after"), ""));
        if (after == null) {
            throw new IOException("after must be a round's number");
        }
        AsyncContext context = request.startAsync();
        context.setTimeout(2 * Messages.HELD.toMillis());
        var unused = rounds.after(after)
                .thenAccept(round -> context.start(() -> {
                    try {
                        send(response, round);
                    } catch (IOException gone) {
                        log.debug("An edge left before the broadcast list came", gone);
                    } finally {
                        context.complete();
                    }
                }));
    }

    private static <T> T read(HttpServletRequest request, Class<T> type) throws IOException {
        byte[] json = request.getInputStream().readNBytes(Messages.MAX_QUESTION_BYTES + 1);
        if (json.length > Messages.MAX_QUESTION_BYTES) {
            throw new IOException("it is over " + Messages.MAX_QUESTION_BYTES + " bytes");
        }
        return Messages.read(json, type);
    }

    private static void send(HttpServletResponse response, Object message) throws IOException {
        byte[] json = Messages.write(message);
        response.setContentType("application/json");
        response.setContentLength(json.length);
        response.getOutputStream().write(json);
    }

    private static void refuse(HttpServletResponse response, int status, String sentence) throws IOException {
        response.setStatus(status);
        response.setContentType("text/plain;charset=utf-8");
        response.getOutputStream().write((sentence + "\n").getBytes(StandardCharsets.UTF_8));
    }
}
