package dev.freshet.capture.session;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds what may be Freshet's request ids: 32 hex digits, bare or with a UUID's dashes. */
final class RequestIds {
    private static final int LENGTH = 32;
    private static final int MOST = 16;

    /** An id stands apart from other hex digits, except those of a percent escape, which sqlcommenter writes. */
    private static final Pattern ID = Pattern.compile(
            "(?:(?<!\\p{XDigit})|(?<=%\\p{XDigit}{2}))\\p{XDigit}{8}(?:-?\\p{XDigit}{4}){3}-?\\p{XDigit}{12}(?!\\p{XDigit})");

    private RequestIds() {}

    static void collect(String text, List<String> ids) {
        if (text.length() >= LENGTH) {
            for (Matcher id = ID.matcher(text); ids.size() < MOST && id.find(); ) {
                ids.add(id.group().replace("-", "").toLowerCase(Locale.ROOT));
            }
        }
    }
}
