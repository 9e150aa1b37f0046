package dev.freshet.report;

import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A moment on the gateway's own count. Counters compare only within one epoch. */
public record Stamp(long epoch, long counter) {
    private static final Pattern FORM = Pattern.compile("([0-9a-f]{16})-(\\d{1,18})");

    /** Reads the value of a {@code Freshet-Stamp} header. */
    public static Optional<Stamp> parse(String text) {
        Matcher form = FORM.matcher(text);
        return form.matches()
                ? Optional.of(new Stamp(HexFormat.fromHexDigitsToLong(form.group(1)), Long.parseLong(form.group(2))))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(epoch) + "-" + counter;
    }
}
