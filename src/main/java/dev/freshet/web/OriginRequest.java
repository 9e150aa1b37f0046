package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.Fields;
import dev.freshet.http.HttpDates;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.Cookie;
import java.time.Instant;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The request that the origin gets: in type A, with Freshet's id, and with only the headers that it should see. */
final class OriginRequest extends SwitchedRequest {
    private static final Set<String> VISITORS_IDS = Set.of("x-request-id", "traceparent", "tracestate");

    private final String method;
    private final Headers headers;
    private final Headers original;
    private final Runnable onAsync;

    OriginRequest(Visit visit, String method, Headers headers, String id, Runnable onAsync) {
        super(visit.servletRequest(), visit.resource().url());
        this.method = method;
        this.original = visit.request().headers();
        this.headers = identified(headers, id);
        this.onAsync = onAsync;
    }

    /** The headers with Freshet's id in place of any of the visitor's. */
    static Headers identified(Headers headers, String id) {
        return Fields.keep(
                        headers,
                        field -> !VISITORS_IDS.contains(Fields.lowerName(field).replace('_', '-')))
                .plus("X-Request-Id", id)
                .plus("traceparent", "00-" + id + "-" + id.substring(0, 15) + "1-01");
    }

    @Override
    public String getMethod() {
        return method;
    }

    @Override
    public @Nullable String getHeader(String name) {
        return headers.first(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        return Collections.enumeration(headers.all(name));
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        Map<String, String> names = new LinkedHashMap<>();
        headers.fields().forEach(field -> names.putIfAbsent(Fields.lowerName(field), field.name()));
        return Collections.enumeration(names.values());
    }

    @Override
    public long getDateHeader(String name) {
        if (Objects.equals(headers.first(name), original.first(name))) {
            return super.getDateHeader(name);
        }
        Instant date = HttpDates.of(headers, name);
        return date == null ? -1 : date.toEpochMilli();
    }

    @Override
    public Cookie @Nullable [] getCookies() {
        return headers.has("Cookie") ? super.getCookies() : null;
    }

    @Override
    public AsyncContext startAsync() {
        onAsync.run();
        return super.startAsync();
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        onAsync.run();
        return super.startAsync(request, response);
    }
}
