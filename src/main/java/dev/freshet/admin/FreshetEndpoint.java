package dev.freshet.admin;

import com.google.common.net.InetAddresses;
import dev.freshet.admin.api.Api;
import dev.freshet.admin.api.ApiException;
import dev.freshet.admin.api.Guard;
import dev.freshet.admin.api.Reply;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.util.MimeType;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** The {@link Api} at {@code /actuator/freshet}. A purge is a write operation, so read-only access leaves it out. */
@WebEndpoint(id = "freshet")
final class FreshetEndpoint {
    private final Api api;
    private final Guard guard;

    FreshetEndpoint(Api api, Guard guard) {
        this.api = api;
        this.guard = guard;
    }

    /** The dashboard's links are relative, so it must be opened below the endpoint. */
    @ReadOperation
    public WebEndpointResponse<Resource> root() {
        String path = current().getRequest().getRequestURI().replaceFirst("^/+", "/");
        response().setHeader("Location", path + (path.endsWith("/") ? "" : "/") + "index.html");
        return new WebEndpointResponse<>(HttpServletResponse.SC_FOUND);
    }

    @ReadOperation(produces = "*/*")
    public WebEndpointResponse<Resource> read(@Selector(match = Selector.Match.ALL_REMAINING) String[] path) {
        return answer("GET", String.join("/", path), Servlets.query(current().getRequest()));
    }

    @WriteOperation(produces = "application/json")
    public WebEndpointResponse<Resource> purge(
            @Selector(match = Selector.Match.ALL_REMAINING) String[] path,
            @Nullable String url,
            @Nullable String prefix,
            @Nullable String table,
            @Nullable String all) {
        return answer(
                "POST",
                String.join("/", path),
                Map.of(
                        "url", Objects.toString(url, ""),
                        "prefix", Objects.toString(prefix, ""),
                        "table", Objects.toString(table, ""),
                        "all", Objects.toString(all, "")));
    }

    private WebEndpointResponse<Resource> answer(String method, String path, Map<String, String> parameters) {
        HttpServletRequest request = current().getRequest();
        boolean front = path.isEmpty() || path.equals("index.html");
        ApiException objection = guard.objection(new Guard.Caller(request::getHeader, front, standing(request)));
        if (objection == null && method.equals("POST")) {
            objection = Servlets.unlessJson(request);
        }
        Reply reply = objection == null ? api.answer(method, path, parameters) : objection.reply();
        Guard.HEADERS.forEach(response()::setHeader);
        reply.headers().forEach(response()::setHeader);
        return new WebEndpointResponse<>(
                new ByteArrayResource(reply.body()), reply.status(), MimeType.valueOf(reply.contentType()));
    }

    /** A request that a proxy on this machine has forwarded is not local. */
    private static Guard.Standing standing(HttpServletRequest filtered) {
        if (filtered.getUserPrincipal() != null) {
            return Guard.Standing.SIGNED_IN;
        }
        HttpServletRequest request = asReceived(filtered);
        String address = request.getRemoteAddr().replaceAll("[\\[\\]]|%.*", "");
        boolean forwarded = Stream.of(
                        "Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP")
                .anyMatch(name -> request.getHeader(name) != null);
        return !forwarded
                        && InetAddresses.isInetAddress(address)
                        && InetAddresses.forString(address).isLoopbackAddress()
                ? Guard.Standing.LOCAL
                : Guard.Standing.STRANGER;
    }

    /** Spring's ForwardedHeaderFilter hides the forwarding headers, and gives whatever address they claim. */
    private static HttpServletRequest asReceived(HttpServletRequest request) {
        return request instanceof HttpServletRequestWrapper wrapper
                        && wrapper.getRequest() instanceof HttpServletRequest inner
                ? asReceived(inner)
                : request;
    }

    private static ServletRequestAttributes current() {
        return (ServletRequestAttributes) RequestContextHolder.currentRequestAttributes();
    }

    private static HttpServletResponse response() {
        return Objects.requireNonNull(current().getResponse());
    }
}
