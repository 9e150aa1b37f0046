package dev.freshet.proxy;

import java.io.InterruptedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.client.HttpUpgrader;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.client.Response;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.Callback;

/** One attempt at the origin. The client's threads queue what happens, and the visitor's thread takes it. */
final class Exchange {
    private static final String ATTRIBUTE = Exchange.class.getName();
    private static final int MAX_INTERIM_RESPONSES = 8;

    sealed interface Event {}

    /** A 102 or a 103. */
    record Interim(int status, HttpFields headers) implements Event {}

    /** The final response's head, and its body still to be read. */
    record Answer(Response head, Content.Source body) implements Event {}

    /** The origin agreed to a WebSocket. */
    record Upgraded(Response head, WebSocketTunnel tunnel) implements Event {}

    /** @param stale the origin closed a kept-alive connection without a word, as it does when that has been idle */
    record Failed(Throwable cause, boolean stale) implements Event {}

    private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
    private final AtomicInteger interims = new AtomicInteger();
    private final Request request;
    private volatile boolean reused;
    private volatile boolean begun;

    private Exchange(Request request) {
        this.request = request;
    }

    static Exchange send(OriginClient client, URI origin, Outbound outbound) {
        Request request = client.newRequest(origin);
        var exchange = new Exchange(request);
        if (outbound.webSocket()) {
            HttpUpgrader.Factory upgraders = version -> exchange.new Upgrader();
            request.attribute(HttpUpgrader.Factory.class.getName(), upgraders);
        }
        request.method(outbound.method())
                .attribute(VerbatimTransport.METHOD_AND_TARGET, outbound.method() + " " + outbound.target())
                .attribute(ATTRIBUTE, exchange)
                .headers(headers -> headers.add(outbound.headers()))
                .body(outbound.body())
                .onRequestBegin(sent -> exchange.reused = client.reuses(sent.getConnection()))
                .onResponseBegin(response -> exchange.begun = true)
                .onResponseContentSource(exchange::onAnswer)
                .send(result -> {
                    if (result.isFailed()) {
                        exchange.onFailure(result.getFailure());
                    }
                });
        return exchange;
    }

    static Exchange of(Request request) {
        return (Exchange) Objects.requireNonNull(request.getAttributes().get(ATTRIBUTE));
    }

    /** Waits for the next event. The client's time-outs see to it that one comes. */
    Event next() throws InterruptedIOException {
        try {
            return events.take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            abort(e);
            throw new InterruptedIOException();
        }
    }

    /** Closes the connection to the origin, unless the exchange is over. */
    @SuppressWarnings("FutureReturnValueIgnored") // It only says whether the exchange was over.
    void abort(Throwable cause) {
        request.abort(cause);
    }

    void allowSilence(Duration limit) {
        if (request.getConnection() instanceof org.eclipse.jetty.io.Connection connection) {
            connection.getEndPoint().setIdleTimeout(limit.toMillis());
        }
    }

    void onInterim(int status, HttpFields headers) {
        begun = true;
        if (interims.incrementAndGet() <= MAX_INTERIM_RESPONSES) {
            events.add(new Interim(status, HttpFields.build(headers)));
        }
    }

    private void onAnswer(Response head, Content.Source body) {
        if (HttpStatus.isInformational(head.getStatus())) {
            abort(new org.eclipse.jetty.client.HttpResponseException("Unexpected status " + head.getStatus(), head));
        } else {
            events.add(new Answer(head, body));
        }
    }

    private void onFailure(Throwable cause) {
        events.add(new Failed(cause, reused && !begun && ProxyReason.of(cause) == ProxyReason.ORIGIN_CLOSED));
    }

    private final class Upgrader implements HttpUpgrader {
        @Override
        public void prepare(Request handshake) {
            // The visitor's own handshake headers are sent.
        }

        @Override
        public void upgrade(Response head, EndPoint origin, Callback callback) {
            events.add(new Upgraded(head, WebSocketTunnel.to(origin)));
            callback.succeeded();
        }
    }
}
