package dev.freshet.web;

import com.google.common.base.Ascii;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.freshet.attribution.Likeness;
import dev.freshet.core.Headers;
import dev.freshet.http.Fields;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Hashes a response so that two renders of an unchanged page come out equal. Equal digests let attribution take a
 * dependency away, so of what a visitor sees only times are left out, and of links and images nothing else either.
 *
 * <p>The auditor's comparison learns from several renders and takes tens of milliseconds. This is on a miss's path, so
 * it makes one pass, and looks closely only at words that have a digit.
 */
final class PageDigest {
    /** Every time zone's hours and days begin on a quarter. A site may put either into its SQL as a plain number. */
    private static final Duration QUARTER = Duration.ofMinutes(15);

    /** How far around a word its meaning is looked for. */
    private static final int NEAR = 32;

    private static final List<String> LINKS =
            List.of("href", "src", "srcset", "action", "poster", "style", "url", "image");
    private static final List<String> TOKEN_NAMES =
            List.of("token", "nonce", "csrf", "requestid", "request_id", "request-id", "trace");
    private static final List<String> TIMING_NAMES = List.of("time\"", "time_ms\"", "elapsed", "took");

    private static final Pattern RANDOM = Pattern.compile("[\\w+/-]{16,}+|(?:.*[_-])?\\p{XDigit}{8,}");
    private static final Pattern TIME = Pattern.compile(".*\\d:\\d\\d.*|20\\d{12}|1\\d{9}(?:\\d{3})?(?:\\.\\d++)?");
    private static final Pattern TIMING =
            Pattern.compile("[\\d.]++ ?(?:ms|milliseconds)\\b|\\d++\\.\\d\\d++ ?s(?:ec|econds)?\\b");
    private static final Pattern AGO = Pattern.compile("\\d++ (?:second|minute)s? ago");

    /** A host that is picked at random among its mirrors. */
    private static final Pattern MIRROR = Pattern.compile("//\\d");

    /** Where a word stands. */
    private enum Place {
        TEXT,
        LINK,
        ATTRIBUTE,
        SCRIPT,
        JSON
    }

    private enum Kind {
        CONTENT,
        TIME,
        ONE_TIME
    }

    private final byte[] bytes;

    /** One character for each byte, in lower case. */
    private final String text;

    private final Hasher timeless = Hashing.murmur3_128().newHasher();
    private final Hasher times = Hashing.murmur3_128().newHasher();

    /** All before this has been hashed or left out. */
    private int done;

    private PageDigest(byte[] bytes) {
        this.bytes = bytes;
        this.text = Ascii.toLowerCase(new String(bytes, StandardCharsets.ISO_8859_1));
    }

    /** The body has no content coding. */
    static Likeness.Digest of(int status, Headers headers, byte[] body, Instant now) {
        String type = Fields.mediaType(headers);
        PageDigest page = new PageDigest(body);
        page.timeless.putUnencodedChars(status + " " + type + " " + headers.first("Location"));
        page.timeless.putLong(now.getEpochSecond() / QUARTER.toSeconds());
        if (type.contains("html")) {
            page.html();
        } else if (type.contains("json") || type.contains("xml") || type.startsWith("text/")) {
            page.words(0, body.length, type.contains("json") ? Place.JSON : Place.TEXT);
        }
        page.leaveOut(body.length, body.length);
        long timeless = page.timeless.hash().asLong();
        return new Likeness.Digest(timeless, page.times.putLong(timeless).hash().asLong());
    }

    private void html() {
        int at = 0;
        while (at < bytes.length) {
            int open = find("<", at);
            words(at, open, Place.TEXT);
            if (text.startsWith("<!--", open)) {
                at = find("-->", open);
                leaveOut(open, at);
                continue;
            }
            at = find(">", open);
            boolean dated = attributes(open, at);
            if (text.startsWith("<script", open)) {
                int end = find("</script", at);
                words(at, end, Place.SCRIPT);
                at = end;
            } else if (dated && find("<", at) - at <= NEAR) {
                // Such as "2 minutes ago", of which the tag has the exact time.
                leaveOut(at, find("<", at));
                at = done;
            }
        }
    }

    /** Returns whether the tag gives a time. */
    private boolean attributes(int from, int to) {
        boolean dated = false;
        for (int at = from; at < to - 1; at++) {
            char quote = text.charAt(at + 1);
            if (text.charAt(at) == '=' && (quote == '"' || quote == '\'')) {
                int equals = at;
                int start = at + 2;
                for (at = start; at < to && text.charAt(at) != quote; ) {
                    at++;
                }
                boolean link = LINKS.stream().anyMatch(name -> text.startsWith(name, equals - name.length()));
                words(start, at, link ? Place.LINK : Place.ATTRIBUTE);
                dated |= text.startsWith("datetime", equals - "datetime".length())
                        || (text.startsWith("title", equals - "title".length())
                                && at - start <= NEAR
                                && TIME.matcher(text).region(start, at).matches());
            }
        }
        return dated;
    }

    private void words(int from, int to, Place place) {
        int at = from;
        while (at < to) {
            int start = at;
            boolean digits = false;
            for (; at < to && isInWord(at, to); at++) {
                digits |= isDigit(text.charAt(at));
            }
            Kind kind = digits ? kindOf(start, at, to, place) : Kind.CONTENT;
            if (kind != Kind.CONTENT) {
                // Columns are padded to a width, so the spaces before a number change with the number.
                int padding = start;
                while (padding > Math.max(from, done) && text.charAt(padding - 1) == ' ') {
                    padding--;
                }
                leaveOut(padding, at);
                times.putBytes(bytes, start, kind == Kind.TIME ? at - start : 0);
            }
            at++;
        }
    }

    private Kind kindOf(int start, int end, int limit, Place place) {
        if (end - start > 1_000) {
            return Kind.CONTENT; // an inline image, say
        }
        boolean hidden = place == Place.ATTRIBUTE || place == Place.SCRIPT;
        if (end - start >= 8
                && (hidden || (place == Place.JSON && follows(TOKEN_NAMES, start)))
                && within(RANDOM, start, end).matches()) {
            return Kind.ONE_TIME;
        }
        if (place == Place.LINK && within(MIRROR, start, end).matches()) {
            return Kind.ONE_TIME;
        }
        if (end - start >= 4 && within(TIME, start, end).matches()) {
            return Kind.TIME;
        }
        if (!isDigit(text.charAt(start)) || place == Place.LINK) {
            return Kind.CONTENT;
        }
        int near = Math.min(limit, end + NEAR);
        if (within(TIMING, start, near).lookingAt() || (place != Place.TEXT && follows(TIMING_NAMES, start))) {
            return Kind.ONE_TIME;
        }
        // Scripts report how a page was made, in fractions of a second or of the whole.
        boolean measured = place == Place.SCRIPT && text.substring(start, end).contains(".");
        return measured || within(AGO, start, near).lookingAt() ? Kind.TIME : Kind.CONTENT;
    }

    /** Whether the key just before a value has one of these names. */
    private boolean follows(List<String> names, int start) {
        String before = text.substring(Math.max(0, start - NEAR), start);
        String key = before.substring(before.lastIndexOf(',') + 1);
        return names.stream().anyMatch(key::contains);
    }

    /** Base64 stays in one piece, and so do {@code 0.25} and {@code 12:00}. */
    private boolean isInWord(int at, int limit) {
        char c = text.charAt(at);
        if (c == '.' || c == ':') {
            return at > 0 && at + 1 < limit && isDigit(text.charAt(at - 1)) && isDigit(text.charAt(at + 1));
        }
        return Ascii.isLowerCase(c) || isDigit(c) || c == '_' || c == '-' || c == '+' || c == '/';
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private Matcher within(Pattern pattern, int from, int to) {
        return pattern.matcher(text).region(from, to);
    }

    private int find(String what, int from) {
        int at = text.indexOf(what, from);
        return at < 0 ? text.length() : at;
    }

    private void leaveOut(int from, int to) {
        timeless.putBytes(bytes, done, from - done).putByte((byte) 0);
        done = to;
    }
}
