package dev.freshet.footprint.value;

import dev.freshet.footprint.value.Value.Quantity;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date or time in ISO form, the only one that reads the same under every DateStyle.
 *
 * @param local the microseconds since 1970 on its own wall clock
 * @param offset the microseconds that its zone is ahead of UTC, if it names one
 */
record Moment(long local, @Nullable Long offset) {
    private static final long SECOND = 1_000_000;
    private static final long DAY = 86_400 * SECOND;

    /** Java's zone rules may be older or newer than the server's, and an hour may come twice. */
    private static final long ZONE_DOUBT = 3 * 3_600 * SECOND;

    private static final Set<String> UTC = Set.of("UTC", "GMT", "Etc/UTC", "Etc/GMT", "UCT", "Zulu", "Universal");
    private static final Set<String> ZONES = ZoneId.getAvailableZoneIds();
    private static final Pattern ISO = Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)"
            + "(?:[ T](\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,6})0*)?)?)?"
            + "( ?(?:Z|UTC|GMT)|(?:(?<=:\\d\\d)|(?<=\\.\\d{1,9})| |(?=\\+)) ?([+-])(\\d\\d)(?::?(\\d\\d))?)?");

    static @Nullable Moment parse(String text) {
        Matcher iso = ISO.matcher(text);
        if (!iso.matches()) {
            return null;
        }
        try {
            long days = LocalDate.of(part(iso, 1), part(iso, 2), part(iso, 3)).toEpochDay();
            long seconds =
                    LocalTime.of(part(iso, 4), part(iso, 5), part(iso, 6)).toSecondOfDay();
            long fraction = iso.group(7) == null ? 0 : Long.parseLong((iso.group(7) + "00000").substring(0, 6));
            long ahead = (part(iso, 10) * 3_600L + part(iso, 11) * 60L) * ("-".equals(iso.group(9)) ? -1 : 1);
            return new Moment(days * DAY + seconds * SECOND + fraction, iso.group(8) == null ? null : ahead * SECOND);
        } catch (DateTimeException outOfRange) {
            return null;
        }
    }

    /** What a text of one date or time type may be when it is compared with a column of another. */
    static @Nullable Span span(String text, long type, long columnType, @Nullable String zone) {
        if (text.equals("infinity") || text.equals("-infinity")) {
            return Span.of(Quantity.beyond(text.startsWith("-") ? -1 : 1));
        }
        Moment moment = parse(text);
        if (moment == null) {
            return null;
        }
        long local = type == Types.DATE ? Math.floorDiv(moment.local, DAY) * DAY : moment.local;
        if (type == Types.TIMESTAMPTZ && moment.offset != null) {
            long instant = local - moment.offset;
            return columnType == Types.TIMESTAMPTZ ? Span.of(Quantity.of(instant)) : shifted(instant, 1, zone);
        }
        if (columnType == Types.TIMESTAMPTZ) {
            return shifted(local, -1, zone);
        }
        return type == Types.TIMESTAMPTZ && (zone == null || !UTC.contains(zone)) ? null : Span.of(Quantity.of(local));
    }

    static String format(Quantity micros) {
        long amount = micros.amount().longValue();
        int nanos = (int) Math.floorMod(amount, SECOND) * 1_000;
        return LocalDateTime.ofEpochSecond(Math.floorDiv(amount, SECOND), nanos, ZoneOffset.UTC)
                .toString();
    }

    private static @Nullable Span shifted(long micros, int sign, @Nullable String zone) {
        if (zone != null && UTC.contains(zone)) {
            return Span.of(Quantity.of(micros));
        }
        if (zone == null || !zone.contains("/") || !ZONES.contains(zone) || micros < 0) {
            return null;
        }
        // Two days either way, so that both offsets around a transition are seen.
        long before = sign * offset(zone, micros - 2 * DAY);
        long after = sign * offset(zone, micros + 2 * DAY);
        Quantity at = Quantity.of(micros);
        return new Span(
                at.plus(BigDecimal.valueOf(Math.min(before, after) - ZONE_DOUBT)),
                at.plus(BigDecimal.valueOf(Math.max(before, after) + ZONE_DOUBT)));
    }

    private static long offset(String zone, long micros) {
        return ZoneId.of(zone)
                        .getRules()
                        .getOffset(Instant.ofEpochSecond(micros / SECOND))
                        .getTotalSeconds()
                * SECOND;
    }

    private static int part(Matcher iso, int group) {
        return iso.group(group) == null ? 0 : Integer.parseInt(iso.group(group));
    }
}
