package dev.freshet.server;

import dev.freshet.core.Headers;
import dev.freshet.core.OwnRequest;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * Removes every header by which a visitor could pass as a proxy, and sets Freshet's own. That happens
 * ahead of the cache, so the cache keys a page by the very request that the origin rendered it for.
 */
final class Forwarding {
    /** A request as it can be believed, with its target as it was sent. */
    record Arrival(Visitor visitor, String target, Headers headers) {}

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

    Forwarding(TrustedProxies proxies) {
        this.proxies = proxies;
    }

    /** Null if the target has white space: HTTP/2 can carry it, but in the origin's request line it would end the target. */
    @Nullable
    Arrival read(Request sent) {
        String target = VerbatimConnections.hiddenTarget(sent);
        if (target == null) {
            target = Objects.requireNonNullElse(sent.getHttpURI().getPathQuery(), "/");
        }
        if (hasWhiteSpace(target)) {
            return null;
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
        return new Arrival(visitor, target, headers(sent.getMethod(), sent.getHeaders(), visitor));
    }

    private static Headers headers(String method, HttpFields sent, Visitor visitor) {
        boolean safe = method.equals("GET") || method.equals("HEAD");
        List<Headers.Field> fields = new ArrayList<>(sent.size() + 6);
        fields.add(new Headers.Field("Host", visitor.host()));
        boolean hasCookie = false;
        boolean namesHopHeaders = false;
        for (HttpField field : sent) {
            // CGI and its heirs read an underscore as a hyphen.
            String name = field.getLowerCaseName().replace('_', '-');
            if (field.getHeader() == HttpHeader.COOKIE) {
                if (!hasCookie) {
                    // HTTP/2 sends each cookie apart, and an HTTP/1.1 origin expects them in one line.
                    fields.add(new Headers.Field(
                            field.getName(), String.join("; ", sent.getValuesList(HttpHeader.COOKIE))));
                }
                hasCookie = true;
            } else if (field.getHeader() != HttpHeader.HOST
                    && !isClaim(name)
                    && !(safe && METHOD_OVERRIDES.contains(name))) {
                fields.add(new Headers.Field(field.getName(), Objects.requireNonNullElse(field.getValue(), "")));
                namesHopHeaders |= field.getHeader() == HttpHeader.CONNECTION;
            }
        }
        if (namesHopHeaders) {
            for (String forThisHopOnly : sent.getCSV(HttpHeader.CONNECTION, false)) {
                if (!HttpHeader.HOST.is(forThisHopOnly) && !HttpHeader.UPGRADE.is(forThisHopOnly)) {
                    fields.removeIf(field -> field.name().equalsIgnoreCase(forThisHopOnly));
                }
            }
        }
        fields.add(new Headers.Field("X-Forwarded-For", visitor.address()));
        fields.add(new Headers.Field("X-Forwarded-Proto", visitor.scheme()));
        fields.add(new Headers.Field("X-Forwarded-Host", visitor.host()));
        fields.add(new Headers.Field("X-Real-IP", visitor.address()));
        fields.add(new Headers.Field("Forwarded", forwarded(visitor)));
        return new Headers(fields);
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
