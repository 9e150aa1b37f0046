package dev.freshet.server;

import dev.freshet.core.Headers;
import dev.freshet.web.ListedHeaders;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.jetty.util.HostPort;
import org.jspecify.annotations.Nullable;

/** A request whose address, scheme, host and forwarding headers can be believed, and whose URL is as it was sent. */
final class VisitorRequest extends HttpServletRequestWrapper implements ListedHeaders {
    private final Visitor visitor;
    private final String path;
    private final @Nullable String query;
    private final Headers headers;

    VisitorRequest(HttpServletRequest request, Forwarding.Arrival arrival) {
        super(request);
        String target = arrival.target();
        int mark = target.indexOf('?');
        this.visitor = arrival.visitor();
        this.path = mark < 0 ? target : target.substring(0, mark);
        this.query = mark < 0 ? null : target.substring(mark + 1);
        this.headers = arrival.headers();
    }

    @Override
    public String getRequestURI() {
        return path;
    }

    @Override
    public @Nullable String getQueryString() {
        return query;
    }

    @Override
    @SuppressWarnings("JdkObsolete") // The servlet API's own type.
    public StringBuffer getRequestURL() {
        return new StringBuffer(visitor.scheme() + "://" + visitor.host() + path);
    }

    @Override
    public String getScheme() {
        return visitor.scheme();
    }

    @Override
    public boolean isSecure() {
        return visitor.isSecure();
    }

    @Override
    public String getServerName() {
        return new HostPort(visitor.host()).getHost();
    }

    @Override
    public int getServerPort() {
        return new HostPort(visitor.host()).getPort(visitor.isSecure() ? 443 : 80);
    }

    @Override
    public String getRemoteAddr() {
        return visitor.address();
    }

    @Override
    public String getRemoteHost() {
        return visitor.address();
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
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        return Collections.enumeration(headers.fields().stream()
                .map(Headers.Field::name)
                .filter(seen::add)
                .toList());
    }

    @Override
    public Headers listedHeaders() {
        return headers;
    }

    @Override
    public long getDateHeader(String name) {
        return headers.has(name) ? super.getDateHeader(name) : -1;
    }

    @Override
    public int getIntHeader(String name) {
        String value = headers.first(name);
        return value == null ? -1 : Integer.parseInt(value);
    }
}
