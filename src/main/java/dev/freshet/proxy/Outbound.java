package dev.freshet.proxy;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.jetty.ee11.servlet.ServletContextRequest;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.jspecify.annotations.Nullable;

/** What is sent to the origin for one visitor's request. */
record Outbound(
        String method,
        String target,
        HttpFields headers,
        @Nullable Upload body,
        boolean webSocket) {

    static Outbound of(HttpServletRequest request) {
        HttpFields.Mutable headers = HttpFields.build();
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (String name : Collections.list(request.getHeaderNames())) {
            if (seen.add(name) && !HopByHop.is(name)) {
                Collections.list(request.getHeaders(name)).forEach(value -> headers.add(name, value));
            }
        }
        // Jetty tells the visitor to continue once the origin is connected and the body is asked for.
        headers.remove(HttpHeader.EXPECT);
        boolean webSocket = isWebSocket(request);
        if (webSocket) {
            headers.put(HttpHeader.CONNECTION, "Upgrade").put(HttpHeader.UPGRADE, "websocket");
        }
        Upload body = Upload.of(ServletContextRequest.getServletContextRequest(request));
        return new Outbound(request.getMethod(), target(request), headers, body, webSocket);
    }

    /** Whether sending it twice does no more than sending it once. A body is not kept, so it is sent once only. */
    boolean isRepeatable() {
        HttpMethod known = HttpMethod.fromString(method);
        return body == null && known != null && known.isIdempotent();
    }

    private static String target(HttpServletRequest request) {
        if (request.getAttribute(OriginProxy.TARGET) instanceof String target) {
            // It goes into the request line unparsed, where white space would end it.
            if (target.isEmpty() || target.chars().anyMatch(c -> c <= ' ')) {
                throw new IllegalArgumentException(OriginProxy.TARGET + " is empty, or holds white space");
            }
            return target;
        }
        String query = request.getQueryString();
        String own = query == null ? request.getRequestURI() : request.getRequestURI() + "?" + query;
        if (own.chars().anyMatch(c -> c <= ' ')) {
            throw new IllegalArgumentException("The request's target holds white space");
        }
        return own;
    }

    /** No other upgrade is relayed: a tunnel that spoke HTTP would carry requests past the forwarding rules. */
    private static boolean isWebSocket(HttpServletRequest request) {
        return "websocket".equalsIgnoreCase(request.getHeader("Upgrade"))
                && request.getMethod().equals("GET")
                && request.getProtocol().equals("HTTP/1.1");
    }
}
