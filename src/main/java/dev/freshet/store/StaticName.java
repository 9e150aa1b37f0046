package dev.freshet.store;

import dev.freshet.url.Resource;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** Where a page's file lies in the Cache Directory: {@code host/type-B-path}, undecoded. */
final class StaticName {
    /** File systems allow 255 bytes in a name, and some only 1,024 in a path. */
    private static final int MAX_SEGMENT = 255;

    private static final int MAX_LENGTH = 768;
    private static final Pattern HOST = Pattern.compile("[a-z0-9][a-z0-9._:-]*");

    /** Printable ASCII but the backslash, which some systems take for a separator. */
    private static final Pattern SEGMENT = Pattern.compile("[!-\\[\\]-~]{1," + MAX_SEGMENT + "}");

    private StaticName() {}

    /** Empty if the URL cannot safely be a file's name; such a page is served from memory alone. */
    static Optional<String> of(Resource resource) {
        String path = resource.url().typeB();
        if (!HOST.matcher(resource.host()).matches() || !path.startsWith("/")) {
            return Optional.empty();
        }
        String name = resource.host() + (resource.scheme().equals("https") ? "+tls" : "") + path;
        boolean safe = name.length() <= MAX_LENGTH
                && Arrays.stream(name.split("/", -1))
                        .allMatch(segment ->
                                SEGMENT.matcher(segment).matches() && !segment.equals(".") && !segment.equals(".."));
        return safe ? Optional.of(name) : Optional.empty();
    }
}
