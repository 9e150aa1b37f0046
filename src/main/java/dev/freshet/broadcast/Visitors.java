package dev.freshet.broadcast;

import jakarta.servlet.http.HttpServletRequest;

/** Tells a phone what it cannot see for itself: whether its cookies make it somebody in particular. */
@FunctionalInterface
public interface Visitors {
    /** Takes any cookie or credential for a login. Used where no bean knows the site's rules. */
    Visitors WARY = request -> request.getHeader("Cookie") != null
            || request.getHeader("Authorization") != null
            || request.getUserPrincipal() != null;

    /** Whether a request for a page, with the same headers as this one, would bypass the cache. */
    boolean isPersonal(HttpServletRequest request);
}
