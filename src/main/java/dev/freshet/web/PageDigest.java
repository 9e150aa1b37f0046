package dev.freshet.web;

import com.google.common.hash.Hashing;
import dev.freshet.attribution.Likeness;
import dev.freshet.core.Headers;
import dev.freshet.http.Fields;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Hashes a response so that two renders of an unchanged page come out equal. Equal digests let attribution take a
 * dependency away, so little is masked: never a word of the visible text, nor where a link or an image leads.
 */
final class PageDigest {
    /** Every time zone's hours and days begin on a quarter. A site may put either into its SQL as a plain number. */
    private static final Duration QUARTER = Duration.ofMinutes(15);

    private static final String RANDOM_TEXT = "(?<![\\w+/=-])[\\w+/=-]{16,}+";

    /** Where HTML holds CSRF tokens, nonces and generated ids: in attributes, and in the strings of a script. */
    private static final Pattern ONE_TIME = Pattern.compile(
            "(?i)\\s(?:value|content|nonce|id|name|for|data-[\\w-]{0,40}(?:token|nonce|csrf)[\\w-]{0,40})=\"[^\"<>]{8,500}+\""
                    + "|(?:token|nonce|csrf|request_?id|trace_?id)\\w{0,20}[\"']?\\s?[:=]\\s?[\"'][^\"'<>]{8,500}+");

    private static final Pattern RANDOM =
            Pattern.compile(RANDOM_TEXT + "|(?<!\\p{Alnum})\\p{XDigit}{8,}+(?!\\p{Alnum})");

    /** A host that is picked at random among its mirrors. */
    private static final Pattern MIRROR = Pattern.compile("//\\d\\.(?=[a-z])");

    private static final Pattern TIME = Pattern.compile(
            "\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d++)?)?|(?<!\\d)(?:20\\d{12}|1\\d{9}(?:\\d{3})?)(?:\\.\\d++)?(?!\\d)");

    private PageDigest() {}

    /** The body has no content coding. */
    static Likeness.Digest of(int status, Headers headers, byte[] body, Instant now) {
        String type = Fields.mediaType(headers);
        String text = MovingParts.decoded(body);
        boolean html = type.contains("html");
        if (html || type.contains("xml") || type.contains("json") || type.startsWith("text/")) {
            text = MovingParts.masked(text, html);
        }
        if (html) {
            text = MIRROR.matcher(ONE_TIME.matcher(text)
                            .replaceAll(place -> Matcher.quoteReplacement(
                                    RANDOM.matcher(place.group()).replaceAll(""))))
                    .replaceAll("//");
        }
        String head = status + " " + type + " " + headers.first("Location") + " "
                + now.getEpochSecond() / QUARTER.toSeconds() + "\n";
        return new Likeness.Digest(hash(head, TIME.matcher(text).replaceAll("")), hash(head, text));
    }

    private static long hash(String head, String text) {
        return Hashing.murmur3_128()
                .newHasher()
                .putUnencodedChars(head)
                .putUnencodedChars(text)
                .hash()
                .asLong();
    }
}
