package dev.freshet.http;

import com.google.common.base.Splitter;
import com.google.common.hash.HashCode;
import dev.freshet.core.Headers;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A stored response with a digest in place of its body, for an edge that hopes to get the body from a peer.
 *
 * <p>It answers a GET, and only from the store: any other page comes whole, and so is rendered once. It travels as the
 * body of a 226 that must not be stored, so no proxy on the way edits its headers or takes it for the page.
 *
 * @param sha256 of the body that goes with these headers
 */
public record Outline(int status, int length, HashCode sha256, Headers headers) {
    /** In a request, asks for an outline. In a response, marks one. Its value is the format's version. */
    public static final String HEADER = "Freshet-Outline";

    public static final String VERSION = "1";

    /** IM Used (RFC 3229): something made from the page, at the client's wish. */
    public static final int STATUS = 226;

    /** Above the largest headers that a node can be set to take. */
    public static final int MAX_BYTES = 2 << 20;

    private static final Pattern FIRST_LINE = Pattern.compile("([2-4]\\d\\d) (\\d{1,9}) ([0-9a-f]{64})");
    private static final Pattern FIELD = Pattern.compile("([!-9;-~]+): ([^\\r\\x00]*)");

    public static boolean isNamedIn(Headers headers) {
        return VERSION.equals(headers.first(HEADER));
    }

    public byte[] encode() {
        StringBuilder text = new StringBuilder(status + " " + length + " " + sha256);
        for (Headers.Field field : headers.fields()) {
            // As a server does when it writes a header.
            text.append('\n')
                    .append(field.name())
                    .append(": ")
                    .append(field.value().replace('\n', ' ').replace('\r', ' '));
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }

    /** Empty if the bytes are anything else. */
    public static Optional<Outline> decode(byte[] bytes) {
        List<String> lines = Splitter.on('\n').splitToList(new String(bytes, StandardCharsets.UTF_8));
        Matcher first = FIRST_LINE.matcher(lines.get(0));
        List<Headers.Field> fields = lines.stream()
                .skip(1)
                .map(FIELD::matcher)
                .filter(Matcher::matches)
                .map(field -> new Headers.Field(field.group(1), field.group(2)))
                .toList();
        if (!first.matches() || fields.size() != lines.size() - 1) {
            return Optional.empty();
        }
        return Optional.of(new Outline(
                Integer.parseInt(first.group(1)),
                Integer.parseInt(first.group(2)),
                HashCode.fromString(first.group(3)),
                new Headers(fields)));
    }
}
