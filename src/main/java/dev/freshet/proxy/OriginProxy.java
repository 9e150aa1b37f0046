package dev.freshet.proxy;

import com.google.common.util.concurrent.RateLimiter;
import dev.freshet.config.ProxyProperties;
import dev.freshet.core.SetupException;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.client.Response;
import org.eclipse.jetty.ee11.servlet.ServletContextRequest;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The last servlet of the public port: it asks the origin, and writes the answer through whatever
 * wraps the response. When the origin gives no answer it writes 502, 503 or 504 itself. When an answer
 * breaks off it throws, so that no filter and no visitor takes a part for the whole.
 */
@SuppressWarnings("serial") // A servlet is never serialised.
public final class OriginProxy extends GenericServlet implements AutoCloseable {
    /** A request attribute: the path and query to send in place of the request's own. */
    public static final String TARGET = "dev.freshet.target";

    /** A request attribute, set when an asynchronous response broke off. */
    public static final String ABORTED = "dev.freshet.aborted";

    private static final Logger log = LoggerFactory.getLogger(OriginProxy.class);
    private static final int MAX_RETRIES = 3;

    private final ProxyProperties properties;
    private final OriginClient client;
    private final Semaphore requests;
    private final OpenStreams streams;
    private final RateLimiter warnings = RateLimiter.create(0.1);
    private volatile URI origin;

    public OriginProxy(URI origin, ProxyProperties properties) {
        this.origin = checked(origin);
        this.properties = properties;
        this.requests = new Semaphore(properties.maxRequests());
        this.streams = new OpenStreams(properties.maxStreams());
        this.client = new OriginClient(properties);
    }

    public URI origin() {
        return origin;
    }

    /** Sends later requests elsewhere. Those in flight finish where they are. */
    public void retarget(URI next) {
        origin = checked(next);
    }

    /** How many WebSockets and event streams are open. */
    public int openStreams() {
        return streams.count();
    }

    /** Ends the streams, which would otherwise hold up a graceful stop, and refuses new ones. */
    public void closeStreams() {
        streams.closeAll();
    }

    @Override
    public void close() {
        closeStreams();
        client.close();
    }

    @Override
    public void service(ServletRequest servletRequest, ServletResponse servletResponse) throws IOException {
        var request = (HttpServletRequest) servletRequest;
        var response = (HttpServletResponse) servletResponse;
        if (request.getMethod().equals("CONNECT")) {
            refuse(new ProxyException(ProxyReason.TUNNEL_REFUSED, null), response);
        } else if (!requests.tryAcquire()) {
            refuse(new ProxyException(ProxyReason.ORIGIN_BUSY, null), response);
        } else {
            try {
                relay(request, response);
            } finally {
                requests.release();
            }
        }
    }

    private void relay(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Outbound outbound = Outbound.of(request);
        URI asked = origin;
        Exchange exchange = Exchange.send(client, asked, outbound);
        int retries = 0;
        try {
            while (true) {
                Exchange.Event event = exchange.next();
                if (event instanceof Exchange.Interim interim) {
                    relayInterim(interim, request);
                } else if (event instanceof Exchange.Answer answer) {
                    relayAnswer(exchange, answer, request, response);
                    return;
                } else if (event instanceof Exchange.Upgraded upgraded) {
                    relayWebSocket(upgraded, request, response);
                    return;
                } else if (event instanceof Exchange.Failed failed) {
                    if (!failed.stale() || !outbound.isRepeatable() || retries++ == MAX_RETRIES) {
                        refuse(blame(outbound, failed.cause()), response);
                        return;
                    }
                    exchange = Exchange.send(client, asked, outbound);
                }
            }
        } catch (IOException | RuntimeException e) {
            exchange.abort(e);
            if (e instanceof ProxyException failure) {
                warn(failure);
            }
            throw e;
        }
    }

    private static ProxyException blame(Outbound outbound, Throwable cause) {
        boolean visitorsFault = outbound.body() != null && outbound.body().isBroken();
        return new ProxyException(visitorsFault ? ProxyReason.REQUEST_CUT_SHORT : ProxyReason.of(cause), cause);
    }

    private static void relayInterim(Exchange.Interim interim, HttpServletRequest request) {
        if (!request.getProtocol().equals("HTTP/1.0")) {
            // Should the visitor be gone, the final response fails in its turn.
            ServletContextRequest.getServletContextRequest(request)
                    .getServletContextResponse()
                    .writeInterim(interim.status(), endToEnd(interim.headers()))
                    .exceptionally(gone -> null)
                    .join();
        }
    }

    private void relayAnswer(
            Exchange exchange, Exchange.Answer answer, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        if (!isEventStream(answer.head()) || !request.isAsyncSupported()) {
            copyHead(answer.head(), response);
            Download.copy(answer.body(), response.getOutputStream());
            return;
        }
        OpenStreams.Place place = streams.reserve();
        try {
            copyHead(answer.head(), response);
            exchange.allowSilence(properties.streamTimeout());
            var stream = new EventStream(exchange, answer.body(), request, response);
            stream.start(place::release);
            place.atStop(stream::close);
        } catch (IOException | RuntimeException e) {
            place.release();
            throw e;
        }
    }

    private void relayWebSocket(Exchange.Upgraded upgraded, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        WebSocketTunnel tunnel = upgraded.tunnel();
        try {
            OpenStreams.Place place = streams.reserve();
            tunnel.join(
                    ServletContextRequest.getServletContextRequest(request),
                    properties.streamTimeout(),
                    place::release);
            place.atStop(tunnel::close);
            copyHead(upgraded.head(), response);
            response.setHeader("Connection", "Upgrade");
            response.setHeader("Upgrade", "websocket");
        } catch (IOException | RuntimeException e) {
            tunnel.close();
            throw e;
        }
    }

    private static boolean isEventStream(Response head) {
        String type = head.getHeaders().get(HttpHeader.CONTENT_TYPE);
        return type != null && type.toLowerCase(Locale.ROOT).startsWith("text/event-stream");
    }

    private static void copyHead(Response head, HttpServletResponse response) {
        response.setStatus(head.getStatus());
        for (HttpField field : endToEnd(head.getHeaders())) {
            if (field.getHeader() == HttpHeader.DATE) {
                response.setHeader(field.getName(), field.getValue());
            } else {
                response.addHeader(field.getName(), field.getValue());
            }
        }
    }

    private static HttpFields endToEnd(HttpFields headers) {
        HttpFields.Mutable kept = HttpFields.build(headers.size());
        for (HttpField field : headers) {
            if (!HopByHop.is(field.getName())) {
                kept.add(field);
            }
        }
        headers.getCSV(HttpHeader.CONNECTION, false).forEach(kept::remove);
        return kept;
    }

    private void refuse(ProxyException failure, HttpServletResponse response) throws IOException {
        warn(failure);
        ProxyReason reason = failure.reason();
        byte[] body = (reason.explanation() + "\n").getBytes(StandardCharsets.UTF_8);
        response.setStatus(reason.status());
        response.setHeader("Proxy-Status", reason.proxyStatus());
        if (!response.containsHeader("Cache-Status")) {
            response.setHeader("Cache-Status", "freshet; fwd=miss; detail=" + reason.code());
        }
        response.setHeader("Cache-Control", "no-store");
        response.setContentType("text/plain;charset=utf-8");
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }

    /** At most one line in ten seconds, and never the URL, which may hold a secret. */
    private void warn(ProxyException failure) {
        if (failure.reason().status() >= 500 && warnings.tryAcquire()) {
            log.warn("{} ({}, {})", failure.getMessage(), failure.reason().code(), origin);
        }
        log.debug("The exchange with {} failed", origin, failure);
    }

    /** The address, if it can be an origin or an upstream. */
    public static URI checked(URI origin) {
        String path = origin.getRawPath();
        boolean plain = ("http".equalsIgnoreCase(origin.getScheme()) || "https".equalsIgnoreCase(origin.getScheme()))
                && origin.getHost() != null
                && origin.getPort() <= 65_535
                && origin.getRawUserInfo() == null
                && origin.getRawQuery() == null
                && (path == null || path.isEmpty() || path.equals("/"));
        if (!plain) {
            throw new SetupException("The origin or upstream must be a scheme, a host and a port only, such as"
                    + " http://127.0.0.1:3000, with no path, query or password.");
        }
        return origin;
    }
}
