package dev.freshet.web;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The parts of a page that are known to move by themselves: how long ago something was, and how long a render took. */
public final class MovingParts {
    public static final String MASK = "…";

    private static final String SPAN = "(?:(?:less than|about|over|almost|etwa|environ) )?"
            + "(?:\\d{1,4}|an?|one|half a|a few|une?|una|eine[rm]) ?"
            + "(?:se[ck]|seg|min|hour|hr|heure|hora|stunde|day|jour|día|dia|tag|week|semaine|woche|mon|mois|mes|year|an|año|jahr)\\p{L}{0,6}";
    private static final String TAG = "(?:<[^<>]{1,300}>)?";

    private static final List<Pattern> MOVING = Stream.of(
                    "(?i)\\b" + SPAN + "(?=" + TAG + " (?:ago|fa|geleden)\\b)|\\bjust now\\b",
                    "(?i)\\b(?:vor|il y a|hace|há) " + TAG + "(?:weniger als |moins d'|menos de )?" + SPAN,
                    "\\b\\d{1,3}[smhd](?= ago\\b)|\\d{1,3} ?(?:秒|分|分钟|時間|小时|日|天)前",
                    "(?i)\\b\\d{1,6}(?:\\.\\d{1,9})? ?(?:ms|µs|milliseconds)\\b|\\b\\d{1,3}\\.\\d{2,9} ?(?:s|secs?|seconds)\\b",
                    "(?i)\"\\w{0,20}(?:(?:cpu|wall|response|render|query|execution)_?time|elapsed|took)(?:_?ms)?\": ?\"?[\\d.]++",
                    "(?i)\"timing\\w{0,20}\": ?\\[[^\\]]{0,20000}+")
            .map(Pattern::compile)
            .toList();

    /** No reader sees a comment, and a time element's attribute says what its text only approximates. */
    private static final Pattern UNSEEN = Pattern.compile("(?s)<!--.*?(?:-->|\\z)");

    private static final Pattern TIME_ELEMENT = Pattern.compile("(<time [^<>]{0,300}datetime=[^<>]{1,300}>)[^<]++");
    private static final Pattern HALF_DAY = Pattern.compile("(?i)(?<=\\d:\\d\\d)\\h?[ap]m\\b");

    /** Columns are padded to a width, so the spaces before a number change with the number. */
    private static final Pattern PADDING = Pattern.compile(" {2,}+");

    private MovingParts() {}

    /** A body as text. */
    public static String decoded(byte[] body) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(body))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            // One character for each byte, so that no difference is lost.
            return new String(body, StandardCharsets.ISO_8859_1);
        }
    }

    /** The text with a mask in place of each. */
    public static String masked(String page, boolean html) {
        String text = page;
        if (html) {
            text = TIME_ELEMENT.matcher(UNSEEN.matcher(text).replaceAll("")).replaceAll("$1" + MASK);
        }
        for (Pattern pattern : MOVING) {
            text = pattern.matcher(text).replaceAll(MASK);
        }
        // So that "just now" equals "1 minute ago", and 11:59 AM runs on to 12:00 PM.
        text = HALF_DAY.matcher(text.replace(MASK + " ago", MASK)).replaceAll("");
        return PADDING.matcher(text).replaceAll(" ");
    }
}
