package dev.freshet.admin;

import dev.freshet.admin.api.ApiException;
import dev.freshet.admin.api.Guard;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;

/** Puts the {@link Guard} before everything on the admin port but the health probes. */
final class GuardFilter implements Filter {
    private static final Set<String> PROBES =
            Set.of("/actuator/health", "/actuator/health/readiness", "/actuator/health/liveness");

    private final Guard guard;

    GuardFilter(Guard guard) {
        this.guard = guard;
    }

    @Override
    public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
            throws IOException, ServletException {
        var request = (HttpServletRequest) in;
        var response = (HttpServletResponse) out;
        String path = request.getRequestURI();
        Guard.HEADERS.forEach(response::setHeader);
        // Without a token the port is on loopback, so whoever reaches it is local.
        ApiException objection = PROBES.contains(path)
                ? null
                : guard.objection(new Guard.Caller(request::getHeader, path.equals("/"), Guard.Standing.LOCAL));
        if (objection == null) {
            chain.doFilter(request, response);
        } else {
            Servlets.send(objection.reply(), response);
        }
    }
}
