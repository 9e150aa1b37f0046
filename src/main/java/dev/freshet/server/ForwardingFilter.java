package dev.freshet.server;

import dev.freshet.core.OwnRequest;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jetty.ee11.servlet.ServletContextRequest;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;

/**
 * The first filter of the public port. It removes every header by which a visitor could pass as a
 * proxy, and sets Freshet's own. That happens ahead of the cache, so the cache keys a page by the very
 * request that the origin rendered it for.
 */
final class ForwardingFilter implements Filter {
    private static final List<String> CLAIM_PREFIXES = List.of("forwarded", "x-forwarded", "x-original-");
    private static final Set<String> CLAIMS = Set.of(
            "cf-connecting-ip",
            "cf-visitor",
            "client-ip",
            "cloudfront-forwarded-proto",
            "fastly-client-ip",
            "fastly-ssl",
            "freshet-own",
            "front-end-https",
            "proxy",
            "proxy-client-ip",
            "script-name",
            "true-client-ip",
            "x-accel-mapping",
            "x-arr-ssl",
            "x-client-ip",
            "x-cluster-client-ip",
            "x-envoy-external-address",
            "x-envoy-original-path",
            "x-host",
            "x-http-host-override",
            "x-originating-ip",
            "x-real-ip",
            "x-remote-addr",
            "x-remote-ip",
            "x-rewrite-url",
            "x-scheme",
            "x-script-name",
            "x-sendfile-type",
            "x-url-scheme");
    /** On a GET, these would have another method's answer stored as the page. */
    private static final Set<String> METHOD_OVERRIDES =
            Set.of("x-http-method", "x-http-method-override", "x-method-override");

    private final TrustedProxies proxies;

    ForwardingFilter(TrustedProxies proxies) {
        this.proxies = proxies;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        Request sent = ServletContextRequest.getServletContextRequest(request);
        String target = VerbatimConnections.hiddenTarget(sent);
        if (target == null) {
            target = Objects.requireNonNullElse(sent.getHttpURI().getPathQuery(), "/");
        }
        if (hasWhiteSpace(target)) {
            // HTTP/2 can carry it, but in the origin's request line it would end the target.
            ((HttpServletResponse) response).sendError(HttpStatus.BAD_REQUEST_400);
            return;
        }
        String host = sent.getHeaders().get(HttpHeader.HOST);
        if (host == null) {
            host = Objects.requireNonNullElse(sent.getHttpURI().getAuthority(), "localhost");
        }
        var peer = (InetSocketAddress) sent.getConnectionMetaData().getRemoteSocketAddress();
        // The scheme in an absolute URL or in :scheme is the visitor's claim; the connection's is a fact.
        String scheme = sent.getConnectionMetaData().isSecure() ? "https" : "http";
        String ownScheme = OwnRequest.schemeIn(sent.getHeaders().get(OwnRequest.HEADER));
        Visitor visitor = ownScheme == null
                ? proxies.visitor(peer.getAddress(), scheme, host, sent.getHeaders())
                : new Visitor(OwnRequest.ADDRESS, ownScheme, host);
        HttpFields headers = headers(sent.getMethod(), sent.getHeaders(), visitor);
        chain.doFilter(new VisitorRequest((HttpServletRequest) request, visitor, target, headers), response);
    }

    private static HttpFields headers(String method, HttpFields sent, Visitor visitor) {
        boolean safe = method.equals("GET") || method.equals("HEAD");
        HttpFields.Mutable headers = HttpFields.build(sent.size() + 6);
        headers.add(HttpHeader.HOST, visitor.host());
        int cookies = 0;
        for (HttpField field : sent) {
            // CGI and its heirs read an underscore as a hyphen.
            String name = field.getLowerCaseName().replace('_', '-');
            if (field.getHeader() != HttpHeader.HOST && !isClaim(name) && !(safe && METHOD_OVERRIDES.contains(name))) {
                headers.add(field);
                cookies += field.getHeader() == HttpHeader.COOKIE ? 1 : 0;
            }
        }
        if (cookies > 1) {
            // HTTP/2 sends each cookie apart, and an HTTP/1.1 origin expects them in one line.
            headers.put(HttpHeader.COOKIE, String.join("; ", sent.getValuesList(HttpHeader.COOKIE)));
        }
        for (String forThisHopOnly : sent.getCSV(HttpHeader.CONNECTION, false)) {
            if (!HttpHeader.HOST.is(forThisHopOnly) && !HttpHeader.UPGRADE.is(forThisHopOnly)) {
                headers.remove(forThisHopOnly);
            }
        }
        return headers.add(HttpHeader.X_FORWARDED_FOR, visitor.address())
                .add(HttpHeader.X_FORWARDED_PROTO, visitor.scheme())
                .add(HttpHeader.X_FORWARDED_HOST, visitor.host())
                .add("X-Real-IP", visitor.address())
                .add(HttpHeader.FORWARDED, forwarded(visitor));
    }

    private static String forwarded(Visitor visitor) {
        String address = visitor.address().contains(":") ? "\"[" + visitor.address() + "]\"" : visitor.address();
        return "for=" + address + ";proto=" + visitor.scheme() + ";host=\"" + visitor.host() + "\"";
    }

    private static boolean isClaim(String name) {
        for (String prefix : CLAIM_PREFIXES) {
            if (name.startsWith(prefix)) {
                return true;
            }
        }
        return CLAIMS.contains(name);
    }

    private static boolean hasWhiteSpace(String target) {
        for (int i = 0; i < target.length(); i++) {
            if (target.charAt(i) <= ' ') {
                return true;
            }
        }
        return false;
    }
}
