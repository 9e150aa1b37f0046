package dev.freshet.edge;

import dev.freshet.broadcast.ReportServlet;
import dev.freshet.broadcast.ReportSource;
import dev.freshet.client.Poll;
import dev.freshet.client.ReportClient;
import dev.freshet.core.Headers;
import dev.freshet.http.StoredHeaders;
import dev.freshet.proxy.Errands;
import dev.freshet.proxy.OriginProxy;
import dev.freshet.report.BadReportException;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.Segment;
import dev.freshet.report.Stamp;
import dev.freshet.upstream.FenceServlet;
import dev.freshet.upstream.Messages;
import dev.freshet.upstream.Secret;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.jetty.client.BytesRequestContent;
import org.eclipse.jetty.client.InputStreamResponseListener;
import org.eclipse.jetty.client.Request;
import org.jspecify.annotations.Nullable;

/** What an edge asks of its upstream on its own account. Any failure is an {@link IOException} that names it. */
final class Upstream {
    /** A held connection has a heartbeat every ten seconds. */
    private static final Duration SILENCE = Duration.ofSeconds(25);

    private static final String DATA = "data: ";
    private static final int MAX_LINE_BYTES = 2 * ReportCodec.MAX_BYTES;

    /** The upstream is there, but will not hold a connection. */
    static final class Refused extends IOException {
        private static final long serialVersionUID = 1L;

        final int status;

        Refused(int status) {
            super("it answered " + status);
            this.status = status;
        }
    }

    interface Ear {
        void hear(byte[] message) throws IOException;
    }

    interface Decoder<T> {
        T decode(byte[] message) throws BadReportException;
    }

    private final Errands errands;
    private final @Nullable Secret secret;
    private final OriginProxy proxy;
    private final Set<Request> held = ConcurrentHashMap.newKeySet();

    Upstream(Errands errands, OriginProxy proxy, @Nullable Secret secret) {
        this.secret = secret;
        this.errands = errands;
        this.proxy = proxy;
    }

    URI address() {
        return proxy.origin();
    }

    /** Sends visitors' requests and the edge's own elsewhere. */
    void moveTo(URI next) {
        proxy.retarget(next);
        hangUp();
    }

    /** Ends the held connections. */
    void hangUp() {
        held.forEach(request -> {
            var unused = request.abort(new IOException("the edge hung up"));
        });
    }

    /** Exact eURLs are asked for, since only those can be relayed in any coding. */
    ReportSource.Issued poll(URI node, Poll poll, Duration patience) throws IOException {
        Errands.Reply reply = get(
                        node, ReportServlet.POLL + "?" + poll.query(Coding.ELIDED), patience, ReportCodec.MAX_BYTES)
                .orRefusal();
        Duration age = ageOf(poll, reply);
        return new ReportSource.Issued(decode(reply.body()), age);
    }

    Errands.Reply get(URI node, String target, Duration patience, int maxBytes) throws IOException {
        return errands.send(errands.request(node, target), patience, maxBytes);
    }

    static Duration ageOf(Poll poll, Errands.Reply reply) throws IOException {
        return ReportClient.ageOfAnswer(poll, reply.headers())
                .orElseThrow(() -> new IOException("its answer was not to this poll"));
    }

    /** A stamp that covers all that has been committed by now. */
    Stamp fence(Duration patience) throws IOException {
        Request request = errands.request(address(), FenceServlet.PATH).method("POST");
        Headers headers =
                errands.send(request, patience, Errands.SHORT_BYTES).orRefusal().headers();
        return Optional.ofNullable(headers.first(StoredHeaders.STAMP))
                .flatMap(Stamp::parse)
                .orElseThrow(() -> new IOException("it named no stamp"));
    }

    /** Hands over each pushed report, until the connection ends. */
    void listen(Optional<Stamp> since, Consumer<Report> heard) throws IOException {
        String query = "?coding=" + Coding.ELIDED.label()
                + since.map(stamp -> "&since=" + stamp).orElse("");
        listen(ReportServlet.STREAM + query, message -> heard.accept(decode(message)));
    }

    /** Hands over each event of a held connection, until it ends. */
    void listen(String target, Ear ear) throws IOException {
        Request request = errands.request(address(), target).idleTimeout(SILENCE.toMillis(), TimeUnit.MILLISECONDS);
        var listener = new InputStreamResponseListener();
        held.add(request);
        request.send(listener);
        try (InputStream events = new BufferedInputStream(listener.getInputStream())) {
            int status = listener.get(SILENCE.toMillis(), TimeUnit.MILLISECONDS).getStatus();
            if (status != 200) {
                throw new Refused(status);
            }
            for (String line = readLine(events); line != null; line = readLine(events)) {
                if (line.startsWith(DATA)) {
                    ear.hear(Base64.getDecoder()
                            .decode(line.substring(DATA.length()).strip()));
                }
            }
        } catch (ExecutionException | TimeoutException | IllegalArgumentException e) {
            throw new IOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } finally {
            held.remove(request);
            var unused = request.abort(new IOException("the edge stopped listening"));
        }
    }

    boolean hasSecret() {
        return secret != null;
    }

    /** Sends one of the {@link Messages}, with the secret. */
    Errands.Reply tell(URI node, String path, Object message, Duration patience) throws IOException {
        Request request = signed(node, path)
                .method("POST")
                .body(new BytesRequestContent("application/json", Messages.write(message)));
        return errands.send(request, patience, Messages.MAX_ANSWER_BYTES);
    }

    /** Waits for the broadcast list that follows a round. */
    Messages.Round awaitRound(long after) throws IOException {
        Request request = signed(address(), Messages.LIST + "?after=" + after);
        held.add(request);
        try {
            Errands.Reply reply = errands.send(request, SILENCE, Messages.MAX_ANSWER_BYTES);
            return Messages.read(reply.orRefusal().body(), Messages.Round.class);
        } finally {
            held.remove(request);
        }
    }

    private Request signed(URI node, String target) {
        String credentials = Objects.requireNonNull(secret).credentials();
        return errands.request(node, target).headers(fields -> fields.put(Secret.HEADER, credentials));
    }

    static Report decode(byte[] bytes) throws IOException {
        Report report = read(ReportCodec::decode, bytes);
        if (report.segments().stream().anyMatch(segment -> segment.keyBits() != Segment.EXACT)) {
            throw new IOException("its report is in a coding that cannot be relayed");
        }
        return report;
    }

    static <T> T read(Decoder<T> decoder, byte[] bytes) throws IOException {
        try {
            return decoder.decode(bytes);
        } catch (BadReportException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static @Nullable String readLine(InputStream in) throws IOException {
        var line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                return null;
            } else if (line.size() == MAX_LINE_BYTES) {
                throw new IOException("it sent more than any report holds");
            }
            line.write(next);
        }
        return line.toString(StandardCharsets.US_ASCII);
    }
}
