package dev.freshet.server;

import dev.freshet.core.Headers;
import dev.freshet.web.ListedHeaders;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.util.HostPort;
import org.jspecify.annotations.Nullable;

/** A request whose address, scheme, host and forwarding headers can be believed, and whose URL is as it was sent. */
final class VisitorRequest extends HttpServletRequestWrapper implements ListedHeaders {
    private final Visitor visitor;
    private final String path;
    private final @Nullable String query;
    private final HttpFields headers;

    VisitorRequest(HttpServletRequest request, Visitor visitor, String target, HttpFields headers) {
        super(request);
        int mark = target.indexOf('?');
        this.visitor = visitor;
        this.path = mark < 0 ? target : target.substring(0, mark);
        this.query = mark < 0 ? null : target.substring(mark + 1);
        this.headers = headers;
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
        return headers.get(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        return headers.getValues(name);
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        return Collections.enumeration(headers.getFieldNamesCollection());
    }

    @Override
    public Headers listedHeaders() {
        List<Headers.Field> fields = new ArrayList<>(headers.size());
        for (HttpField field : headers) {
            fields.add(new Headers.Field(field.getName(), Objects.requireNonNullElse(field.getValue(), "")));
        }
        return new Headers(fields);
    }

    @Override
    public long getDateHeader(String name) {
        return headers.contains(name) ? super.getDateHeader(name) : -1;
    }

    @Override
    public int getIntHeader(String name) {
        String value = headers.get(name);
        return value == null ? -1 : Integer.parseInt(value);
    }
}
