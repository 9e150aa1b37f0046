package dev.freshet.web;

import com.google.common.base.Ascii;
import dev.freshet.core.Headers;
import dev.freshet.http.Access;
import dev.freshet.http.DefaultPolicy;
import dev.freshet.http.Request;
import dev.freshet.http.RoutePolicy;
import dev.freshet.http.Rules;
import dev.freshet.url.Resource;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One request, read and judged.
 *
 * @param visitor null for a page that is fetched ahead, and for a quick hit
 * @param resource its page: in type A, and for a shared request without the ignored parameters
 */
record Visit(
        @Nullable HttpServletRequest visitor, Request request, Resource resource, RoutePolicy route, Access access) {
    static Visit of(HttpServletRequest servletRequest, Rules rules) {
        Headers headers = ServletHeaders.of(servletRequest);
        Request request = new Request(
                servletRequest.getMethod(), headers, servletRequest::getRemoteAddr, isSignedIn(servletRequest));
        Resource asked = new Resource(
                servletRequest.getScheme(), host(servletRequest, headers), SwitchedRequest.pageOf(servletRequest));
        return of(servletRequest, request, asked, rules);
    }

    static Visit of(@Nullable HttpServletRequest servletRequest, Request request, Resource asked, Rules rules) {
        RoutePolicy route = rules.policyFor(asked);
        Access access = DefaultPolicy.access(request, route);
        return new Visit(
                servletRequest, request, access instanceof Access.Shared ? route.shared(asked) : asked, route, access);
    }

    HttpServletRequest servletRequest() {
        return Objects.requireNonNull(visitor);
    }

    boolean isShared() {
        return access instanceof Access.Shared;
    }

    boolean isPersonal() {
        return access instanceof Access.Personal;
    }

    static boolean isSignedIn(HttpServletRequest request) {
        return request.getUserPrincipal() != null
                || request.getSession(false) != null
                || (request.isSecure() && request.getAttribute("jakarta.servlet.request.X509Certificate") != null);
    }

    private static String host(HttpServletRequest request, Headers headers) {
        String host = headers.first("Host");
        if (host == null) {
            // HTTP/2 has no such header.
            int port = request.getServerPort();
            boolean usual = port == (request.getScheme().equals("https") ? 443 : 80);
            host = request.getServerName() + (usual ? "" : ":" + port);
        }
        return Ascii.toLowerCase(host);
    }
}
