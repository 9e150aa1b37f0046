package dev.freshet.attribution;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.freshet.url.Resource;
import dev.freshet.url.Route;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parts of a URL that a site may put into its SQL: the segments of its path, and the values of its query. */
final class UrlValues {
    /** From this weight on, a match is not taken for a coincidence: one word, or a short one and a small number. */
    static final int TELLING = 5;

    private static final int MAX_PARTS = 32;
    private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');
    private static final CharMatcher AROUND = CharMatcher.anyOf("%/ ");

    /** Each spelling, with the number of its part. Segments come first. */
    private final Map<String, Integer> parts = new HashMap<>();

    private final Route route;
    private int lastSegment = -1;

    /**
     * What a statement has of a URL.
     *
     * @param parts one bit for each part that is among the statement's values
     */
    record Match(int weight, int parts) {}

    UrlValues(Resource resource, Route route) {
        this.route = route;
        String path = resource.url().path();
        int part = 0;
        for (String segment : Splitter.on('/').limit(MAX_PARTS).split(path)) {
            if (!segment.isEmpty()) {
                addSpellings(segment, part);
                lastSegment = part;
            }
            part++;
        }
        if (lastSegment >= 0) {
            add(decoded(path), lastSegment);
        }
        String query = resource.url().query();
        if (query != null) {
            for (String field : Splitter.on('&').split(query)) {
                if (part < MAX_PARTS) {
                    addSpellings(field.substring(field.indexOf('=') + 1), part++);
                }
            }
        }
    }

    Match in(Fingerprint statement) {
        int weight = 0;
        int found = 0;
        for (String text : statement.values()) {
            String value = plain(text);
            Integer part = parts.get(value);
            if (part != null && (found & 1 << part) == 0) {
                found |= 1 << part;
                weight += value.length() >= 4 ? TELLING : DIGITS.matchesAllOf(value) ? 2 : 3;
            }
        }
        return new Match(weight, found);
    }

    /** The route with the matched segments generalised; null unless the path's last is one of them. */
    @Nullable
    Route siblings(Match match) {
        if (lastSegment < 0 || (match.parts() & 1 << lastSegment) == 0) {
            return null;
        }
        List<String> segments = new ArrayList<>(Splitter.on('/').splitToList(route.pattern()));
        for (int at = 0; at <= lastSegment; at++) {
            if ((match.parts() & 1 << at) != 0) {
                segments.set(at, "{id}");
            }
        }
        return new Route(route.host(), String.join("/", segments));
    }

    /** As it is; and for {@code tea.html}, {@code Category:Tea} and {@code 12-tea}, what a site would look up. */
    private void addSpellings(String raw, int part) {
        String text = decoded(raw);
        add(text, part);
        int dot = text.lastIndexOf('.');
        if (dot > 0) {
            add(text.substring(0, dot), part);
        }
        add(text.substring(text.indexOf(':') + 1), part);
        int dash = text.indexOf('-');
        if (dash > 0 && DIGITS.matchesAllOf(text.substring(0, dash))) {
            add(text.substring(0, dash), part);
        }
    }

    private void add(String text, int part) {
        String value = plain(text);
        if (!value.isEmpty()) {
            parts.put(value, part);
        }
    }

    private static String plain(String value) {
        return AROUND.trimFrom(Ascii.toLowerCase(value).replace('_', ' '));
    }

    private static String decoded(String text) {
        try {
            return URLDecoder.decode(text, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException strayPercentSign) {
            return text;
        }
    }
}
