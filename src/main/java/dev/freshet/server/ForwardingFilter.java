package dev.freshet.server;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.eclipse.jetty.ee11.servlet.ServletContextRequest;

/** The first filter of the public port: all that follow see a request only as {@link Forwarding} has read it. */
final class ForwardingFilter implements Filter {
    private final Forwarding forwarding;

    ForwardingFilter(Forwarding forwarding) {
        this.forwarding = forwarding;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        Forwarding.Arrival arrival = forwarding.read(ServletContextRequest.getServletContextRequest(request));
        if (arrival == null) {
            ((HttpServletResponse) response).sendError(HttpServletResponse.SC_BAD_REQUEST);
        } else {
            chain.doFilter(new VisitorRequest((HttpServletRequest) request, arrival), response);
        }
    }
}
