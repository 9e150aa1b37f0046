package dev.freshet.library;

import dev.freshet.web.FreshetFilter;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.web.method.HandlerMethod;

/** Runs the cache inside an application, and tells it what only shows from the inside. */
record ApplicationFilter(FreshetFilter cache, RequestThreads threads) implements Filter {
    private static final String HANDLER = "org.springframework.web.servlet.HandlerMapping.bestMatchingHandler";

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        var forCache = new ForwardedRequest((HttpServletRequest) request);
        cache.doFilter(forCache, response, (forOrigin, toOrigin) -> {
            // Only a request that the cache has wrapped is a render, and carries its id and not the visitor's.
            if (forOrigin == forCache) {
                chain.doFilter(request, toOrigin);
            } else {
                render(
                        new ConsultedRequest((HttpServletRequest) forOrigin, forCache.restored()),
                        (HttpServletResponse) toOrigin,
                        chain);
            }
        });
    }

    private void render(ConsultedRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        threads.rendering(Objects.requireNonNull(request.getHeader("X-Request-Id")));
        chain.doFilter(request, response);
        if (request.usedNonce()) {
            threads.decline(LibraryReason.NONCE);
        }
        if (isActuator(request.getAttribute(HANDLER))) {
            threads.decline(LibraryReason.ACTUATOR);
        }
        // A response that may be stored is still held back, so it can take one more header.
        List<String> varying = request.varying();
        if (request.getMethod().equals("GET") && !varying.isEmpty() && !request.isAsyncStarted()) {
            response.addHeader("Vary", String.join(", ", varying));
        }
    }

    /** By its handler, since the path can be anything. One gauge that counts rows would freeze all the metrics. */
    private static boolean isActuator(@Nullable Object handler) {
        return handler instanceof HandlerMethod method
                && method.getBeanType().getName().contains(".actuate.");
    }
}
