package dev.freshet.library;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Shows the cache the host and prefix that a filter has given a request. Spring's {@code ForwardedHeaderFilter} applies
 * the forwarding headers and then hides them, which would put one site's page under the key of another's.
 */
final class ForwardedRequest extends HttpServletRequestWrapper {
    private final Map<String, String> restored = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    ForwardedRequest(HttpServletRequest request) {
        super(request);
        ServletRequest inner = request;
        while (inner instanceof ServletRequestWrapper wrapper) {
            inner = wrapper.getRequest();
        }
        if (inner instanceof HttpServletRequest received) {
            restore("X-Forwarded-Host", authority(request), authority(received));
            restore("X-Forwarded-Prefix", request.getContextPath(), received.getContextPath());
        }
    }

    /** The headers that are there for the cache alone. */
    Set<String> restored() {
        return restored.keySet();
    }

    @Override
    public @Nullable String getHeader(String name) {
        return restored.containsKey(name) ? restored.get(name) : super.getHeader(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        String value = restored.get(name);
        return value == null ? super.getHeaders(name) : Collections.enumeration(List.of(value));
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        if (restored.isEmpty()) {
            return super.getHeaderNames();
        }
        List<String> names = Collections.list(super.getHeaderNames());
        names.addAll(restored.keySet());
        return Collections.enumeration(names);
    }

    private void restore(String header, String believed, String received) {
        if (!believed.equals(received) && super.getHeader(header) == null) {
            restored.put(header, believed);
        }
    }

    private static String authority(HttpServletRequest request) {
        int port = request.getServerPort();
        return request.getServerName() + (port == (request.getScheme().equals("https") ? 443 : 80) ? "" : ":" + port);
    }
}
