package dev.freshet.url;

import org.jspecify.annotations.Nullable;

/**
 * The full name of a page, less its variants.
 *
 * @param host the visitor's {@code Host} in lower case, with its port if it had one
 */
public record Resource(String scheme, String host, PageUrl url) {
    public Route route() {
        return Route.of(host, url.path());
    }

    /** Whether it is on a host as an operator names it, with or without a usual port. Null stands for any. */
    public boolean isOn(@Nullable String named) {
        return named == null || withoutUsualPort(named).equals(withoutUsualPort(host));
    }

    private static String withoutUsualPort(String host) {
        return host.endsWith(":80") || host.endsWith(":443") ? host.substring(0, host.lastIndexOf(':')) : host;
    }

    @Override
    public String toString() {
        return scheme + "://" + host + url;
    }
}
