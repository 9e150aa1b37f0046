package dev.freshet.http;

import dev.freshet.core.Headers;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The bytes from {@code start} up to, but without, {@code end}. */
public record ByteRange(int start, int end) {
    private static final Pattern SINGLE = Pattern.compile("(?i)bytes=\\s*(\\d*)-(\\d*)");

    /** The range that a request asks of a stored 200; null if it gets all, as it does for several ranges or a malformed one. */
    public static @Nullable ByteRange of(Request request, Headers response, int length, boolean trustDates) {
        String asked = request.headers().first("Range");
        if (asked == null
                || request.isHead()
                || length == 0
                || !Conditions.rangeApplies(request.headers(), response, trustDates)) {
            return null;
        }
        Matcher range = SINGLE.matcher(asked);
        if (!range.matches()) {
            return null;
        }
        long first = Fields.number(range.group(1), Integer.MAX_VALUE);
        long last = Fields.number(range.group(2), Integer.MAX_VALUE);
        if (first < 0) {
            return last < 0 ? null : new ByteRange((int) Math.max(0, length - last), length);
        }
        if (last >= 0 && last < first) {
            return null;
        }
        return new ByteRange((int) Math.min(first, length), last < 0 ? length : (int) Math.min(last + 1, length));
    }

    public int length() {
        return end - start;
    }

    /** The value of {@code Content-Range}; an empty range is one that cannot be satisfied. */
    public String describe(int total) {
        return "bytes " + (length() == 0 ? "*" : start + "-" + (end - 1)) + "/" + total;
    }
}
