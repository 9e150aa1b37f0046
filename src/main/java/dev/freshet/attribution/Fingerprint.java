package dev.freshet.attribution;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import dev.freshet.footprint.Query;
import dev.freshet.lexer.Lexer;
import dev.freshet.lexer.Token;
import dev.freshet.row.Cell;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What tells one statement from another. Taking two for one mostly just keeps a dependency that could have gone, while taking
 * one for two could lose it. So all is left out that may differ between two renders of one page: comments, the
 * connection, the order of a list, the spelling of a value, and any value that looks like a time.
 *
 * @param shape stands for the statement without its values
 * @param whole stands for the statement with them
 * @param values the first of them, in lower case
 * @param exact false if a value could not be read, or the statement was too long to read to its end
 */
record Fingerprint(long shape, long whole, List<String> values, boolean exact, Batch batch) {
    private static final int MAX_TOKENS = 8_000;
    private static final int MAX_VALUES = 64;

    /** Of a longer value, only the start counts. */
    private static final int MAX_VALUE_LENGTH = 256;

    private static final Pattern TIME = Pattern.compile(String.join(
            "|",
            "\\d{4}[-/]\\d\\d[-/]\\d\\d.*+",
            "\\d\\d?:\\d\\d.*+",
            // 20261224 and 20261224170300; then minutes, seconds and finer units since 1970.
            "(?<!\\d)(?:20\\d{6}(?:\\d{2}){0,3}|[23]\\d{7}|[12]\\d{9}(?:\\d{3}){0,3})(?:\\.\\d++)?(?!\\d)",
            "[12]\\.\\d++e\\+?(?:0?9|12)"));

    private static final Pattern DECIMAL = Pattern.compile("-?\\d++\\.\\d++");

    static Fingerprint of(Query query) {
        Sums sums = new Sums();
        Batch.Reader batch = new Batch.Reader();
        Lexer lexer = new Lexer(query.sql(), query.session().standardStrings());
        Token token = lexer.next();
        for (int read = 0; token != null && read < MAX_TOKENS; token = lexer.next(), read++) {
            switch (token.kind()) {
                case STRING, NUMBER, BIT_STRING -> sums.addValue(token.value(), batch);
                case PARAMETER -> sums.addParameter(query, token.value(), batch);
                case WORD, QUOTED_NAME, OPERATOR -> {
                    long hash = mix(token.value());
                    sums.shape += hash;
                    batch.word(token, hash);
                }
                case PUNCTUATION -> batch.punctuation(token);
                case COMMENT, INVALID -> {}
            }
        }
        return new Fingerprint(
                sums.shape,
                HashCommon.murmurHash3(sums.shape) + sums.whole,
                sums.values,
                sums.exact && token == null,
                batch.end());
    }

    /** For a statement that cannot have merged the lookups of several requests. */
    Fingerprint ofOneRequest() {
        return new Fingerprint(shape, whole, values, exact, batch.withoutKeys());
    }

    /** Sums, since they do not depend on order. */
    private static final class Sums {
        final List<String> values = new ArrayList<>();
        long shape;
        long whole;
        boolean exact = true;

        void addParameter(Query query, String number, Batch.Reader batch) {
            Integer place = Ints.tryParse(number);
            Cell value =
                    place == null || place < 1 || place > query.parameters().size()
                            ? Cell.UNKNOWN
                            : query.parameters().get(place - 1).value();
            if (value instanceof Cell.Text text) {
                addValue(text.text(), batch);
            }
            exact &= !value.equals(Cell.UNKNOWN);
        }

        void addValue(String text, Batch.Reader batch) {
            if (text.startsWith("{")) {
                int end = text.length() - (text.endsWith("}") ? 1 : 0);
                Splitter.on(',')
                        .trimResults()
                        .limit(MAX_TOKENS)
                        .split(text.substring(1, end))
                        .forEach(element -> batch.value(addScalar(element.replace("\"", "")), true));
            } else {
                batch.value(addScalar(text), false);
            }
        }

        private long addScalar(String text) {
            String value = Ascii.toLowerCase(text.substring(0, Math.min(text.length(), MAX_VALUE_LENGTH)));
            if (values.size() < MAX_VALUES) {
                values.add(value);
            }
            long hash = mix(canonical(value));
            whole += hash;
            return hash;
        }
    }

    private static String canonical(String value) {
        if (value.equals("true") || value.equals("false")) {
            return value.substring(0, 1);
        }
        String timeless = value.length() < 4 ? value : TIME.matcher(value).replaceAll("");
        if (timeless.indexOf('.') < 0 || !DECIMAL.matcher(timeless).matches()) {
            return timeless;
        }
        int end = timeless.length();
        while (timeless.charAt(end - 1) == '0') {
            end--;
        }
        return timeless.substring(0, timeless.charAt(end - 1) == '.' ? end - 1 : end);
    }

    private static long mix(String text) {
        long hash = 1;
        for (int at = 0; at < text.length(); at++) {
            hash = hash * 1_000_003 + text.charAt(at);
        }
        return HashCommon.murmurHash3(hash);
    }
}
