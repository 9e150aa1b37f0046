package dev.freshet.web;

import dev.freshet.url.PageUrl;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springframework.core.Ordered;

/**
 * The URL Switch inside an application, ahead of all other filters. Were it behind Spring Security, as
 * the cache is, a rule for {@code /admin} would not cover {@code /admin!.html}.
 */
public final class UrlSwitchFilter implements Filter, Ordered {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (request instanceof HttpServletRequest http && http.getDispatcherType() == DispatcherType.REQUEST) {
            PageUrl page = SwitchedRequest.pageOf(http);
            http.setAttribute(SwitchedRequest.SWITCHED, true);
            if (!FreshetFilter.isFreshetsOwn(http) && !page.path().equals(http.getRequestURI())) {
                chain.doFilter(new SwitchedRequest(http, page), response);
                return;
            }
        }
        chain.doFilter(request, response);
    }

    @Override
    public int getOrder() {
        // After the filter that sets the character encoding, which takes the very first place.
        return HIGHEST_PRECEDENCE + 1;
    }
}
