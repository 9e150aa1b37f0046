package dev.freshet.url;

import java.util.regex.Pattern;

/** Pages that the same code probably renders: a host and a path whose id-like segments are generalised. */
public record Route(String host, String pattern) {
    /** A number, perhaps with a slug after it; a UUID; or a long hex string. An extension is kept. */
    private static final Pattern ID =
            Pattern.compile("(?<=/)(?:\\p{XDigit}{8}-[-\\p{XDigit}]{27}|\\p{XDigit}{16,}|\\d+(?:-[^/.]*)?)(?=[/.]|$)");

    public static Route of(String host, String path) {
        return new Route(host, ID.matcher(path).replaceAll("{id}"));
    }

    @Override
    public String toString() {
        return host + pattern;
    }
}
