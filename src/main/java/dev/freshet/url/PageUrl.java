package dev.freshet.url;

import org.jspecify.annotations.Nullable;

/**
 * A page's path and query, exactly as the origin gets them (type A), and its static name (type B).
 *
 * <p>{@code /page?k=v} is {@code /page!k=v.html}. The path is kept as it is, and the last {@code !}
 * ends it. In the query, the characters that would disturb that or a file name are escaped with
 * {@code ~}, which unlike {@code %} no browser or server decodes. A query without {@code =} starts
 * with {@code ~n}, so that a site's own {@code /hello!world.html} is not taken for type B.
 */
public record PageUrl(String typeA) {
    private static final String SUFFIX = ".html";
    private static final String NO_PAIRS = "~n";
    private static final String ESCAPED = "~/!?\\";
    private static final String ESCAPES = "tsbqr";

    /** The URL Switch: the page that a request target of either type names. */
    public static PageUrl ofTarget(String target) {
        int separator = target.lastIndexOf('!');
        if (separator < 0 || !target.endsWith(SUFFIX)) {
            return new PageUrl(target);
        }
        String path = target.substring(0, separator);
        String query = target.substring(separator + 1, target.length() - SUFFIX.length());
        PageUrl decoded = new PageUrl(query.isEmpty() ? path : path + "?" + unescape(query));
        // Only the one canonical spelling is type B; anything else is the site's own URL.
        return decoded.typeB().equals(target) ? decoded : new PageUrl(target);
    }

    public String path() {
        int mark = typeA.indexOf('?');
        return mark < 0 ? typeA : typeA.substring(0, mark);
    }

    /** The raw query; null without a {@code ?}, which differs from an empty one. */
    public @Nullable String query() {
        int mark = typeA.indexOf('?');
        return mark < 0 ? null : typeA.substring(mark + 1);
    }

    public String typeB() {
        String query = query();
        return path() + "!" + (query == null ? "" : escape(query)) + SUFFIX;
    }

    public Eurl eurl() {
        return Eurl.ofTypeB(typeB());
    }

    private static String escape(String query) {
        StringBuilder out = new StringBuilder(query.contains("=") ? "" : NO_PAIRS);
        for (int i = 0; i < query.length(); i++) {
            int special = ESCAPED.indexOf(query.charAt(i));
            if (special < 0) {
                out.append(query.charAt(i));
            } else {
                out.append('~').append(ESCAPES.charAt(special));
            }
        }
        return out.toString();
    }

    private static String unescape(String query) {
        StringBuilder out = new StringBuilder();
        int i = query.startsWith(NO_PAIRS) ? NO_PAIRS.length() : 0;
        while (i < query.length()) {
            char next = query.charAt(i++);
            int special = next == '~' && i < query.length() ? ESCAPES.indexOf(query.charAt(i++)) : -1;
            out.append(special < 0 ? next : ESCAPED.charAt(special));
        }
        return out.toString();
    }

    @Override
    public String toString() {
        return typeA;
    }
}
