package dev.freshet.audit;

import dev.freshet.http.Fields;
import dev.freshet.web.Rendering;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A render as words and the marks between them, without the parts that are known to move by themselves. */
record Text(List<String> tokens, long nanos) {
    /** More than a body of the default largest size has in practice. The rest of a longer one is a single token. */
    private static final int MAX_TOKENS = 1 << 20;

    private static final String MASK = "…";

    /** A word runs on through {@code + / = & ;} so that a token in Base64 or in a URL stays in one piece. */
    private static final Pattern TOKEN = Pattern.compile("[^\\s<>\"',(){}\\[\\]]++|\\s++|.", Pattern.DOTALL);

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

    static Text of(Rendering render, List<Pattern> ignored) {
        String text = head(render) + decoded(render.body());
        for (Pattern pattern : ignored) {
            text = pattern.matcher(text).replaceAll(match -> match.group().isEmpty() ? "" : MASK);
        }
        if (Fields.mediaType(render.headers()).contains("html")) {
            text = TIME_ELEMENT.matcher(UNSEEN.matcher(text).replaceAll("")).replaceAll("$1" + MASK);
        }
        for (Pattern pattern : MOVING) {
            text = pattern.matcher(text).replaceAll(MASK);
        }
        // So that "just now" equals "1 minute ago", and 11:59 AM runs on to 12:00 PM.
        text = HALF_DAY.matcher(text.replace(MASK + " ago", MASK)).replaceAll("");
        return new Text(split(PADDING.matcher(text).replaceAll(" ")), render.nanos());
    }

    /** Whether two renders are the same to the byte, in all that is compared. */
    static boolean identical(Rendering one, Rendering other) {
        return head(one).equals(head(other)) && Arrays.equals(one.body(), other.body());
    }

    int size() {
        return tokens.size();
    }

    String get(int index) {
        return tokens.get(index);
    }

    String join(int from, int to) {
        return String.join("", tokens.subList(Math.max(0, from), Math.min(size(), to)));
    }

    private static String head(Rendering render) {
        String location = render.headers().first("Location");
        return render.status() + " " + Fields.mediaType(render.headers()) + (location == null ? "" : " " + location)
                + "\n";
    }

    private static String decoded(byte[] body) {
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

    private static List<String> split(String text) {
        List<String> tokens = new ArrayList<>();
        Map<String, String> shared = new HashMap<>();
        Matcher token = TOKEN.matcher(text);
        while (token.find()) {
            if (tokens.size() == MAX_TOKENS) {
                tokens.add(text.substring(token.start()));
                break;
            }
            tokens.add(shared.computeIfAbsent(token.group(), first -> first));
        }
        return tokens;
    }
}
