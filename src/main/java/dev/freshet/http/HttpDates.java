package dev.freshet.http;

import com.google.common.base.Ascii;
import dev.freshet.core.Headers;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The three date formats of RFC 9110, and nothing more lenient: a malformed {@code Expires} means "expired". */
public final class HttpDates {
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final String TIME = "(?<time>\\d\\d:\\d\\d:\\d\\d)";
    private static final List<Pattern> FORMATS = List.of(
            Pattern.compile("[a-z]{3}, (?<day>\\d\\d) (?<month>[a-z]{3}) (?<year>\\d{4}) " + TIME + " gmt"),
            Pattern.compile("[a-z]{6,9}, (?<day>\\d\\d)-(?<month>[a-z]{3})-(?<year>\\d\\d) " + TIME + " gmt"),
            Pattern.compile("[a-z]{3} (?<month>[a-z]{3}) (?<day>[ \\d]\\d) " + TIME + " (?<year>\\d{4})"));
    private static final DateTimeFormatter PREFERRED = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);

    private HttpDates() {}

    public static String format(Instant time) {
        return PREFERRED.format(time);
    }

    /** The date in a field; null if the field is absent, repeated or malformed. */
    public static @Nullable Instant of(Headers headers, String name) {
        List<String> lines = headers.all(name);
        if (lines.size() != 1) {
            return null;
        }
        String text = Ascii.toLowerCase(lines.get(0));
        for (Pattern format : FORMATS) {
            Matcher date = format.matcher(text);
            if (date.matches()) {
                return instant(date);
            }
        }
        return null;
    }

    private static @Nullable Instant instant(Matcher date) {
        int year = Integer.parseInt(date.group("year"));
        if (date.group("year").length() == 2) {
            year += year < 70 ? 2000 : 1900;
        }
        try {
            return LocalDate.of(
                            year,
                            MONTHS.indexOf(date.group("month")) + 1,
                            Integer.parseInt(date.group("day").strip()))
                    .atTime(LocalTime.parse(date.group("time")))
                    .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException noSuchDate) {
            return null;
        }
    }
}
