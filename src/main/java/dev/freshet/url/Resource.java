package dev.freshet.url;

/**
 * The full name of a page, less its variants.
 *
 * @param host the visitor's {@code Host} in lower case, with its port if it had one
 */
public record Resource(String scheme, String host, PageUrl url) {
    public Route route() {
        return Route.of(host, url.path());
    }

    @Override
    public String toString() {
        return scheme + "://" + host + url;
    }
}
