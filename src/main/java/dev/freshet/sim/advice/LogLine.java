package dev.freshet.sim.advice;

import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What one line of a log in the common or the combined format says. */
sealed interface LogLine {
    /**
     * A request.
     *
     * @param visitor whatever in the line tells visitors apart: host, address, forwarded address and user agent
     * @param bytes of the response; 0 for none
     */
    record Request(long second, String visitor, String request, int status, long bytes, String agent)
            implements LogLine {}

    record Unreadable(String why) implements LogLine {}

    /** Reads lines. Not thread-safe, as it remembers the days that it has parsed. */
    final class Parser {
        private static final DateTimeFormatter COMMON_TIME = new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern("d/MMM/uuuu[:][ ]HH:mm:ss[[ ][XXX][XX]]")
                .toFormatter(Locale.ENGLISH)
                .withResolverStyle(ResolverStyle.STRICT);
        private static final Pattern TIME = Pattern.compile("\\[(\\d[^\\[\\]]{17,39})][ \t]{1,8}\"");
        private static final Pattern STATUS_AND_SIZE =
                Pattern.compile("\"[ \t]{1,8}([1-9]\\d\\d|000)[ \t]{1,8}(-|\\d{1,18})(?=[ \t]|$)");
        private static final Pattern BLANKS = Pattern.compile("[ \t]+");
        private static final Pattern ADDRESSES = Pattern.compile("(?=.*[.:].*[.:])[0-9a-fA-F.:, ]{3,200}");
        private static final Pattern CLIENT_PORT = Pattern.compile("^(\\d+\\.\\d+\\.\\d+\\.\\d+|\\[.*]):\\d+$");

        private static final Pattern TIME_OF_DAY =
                Pattern.compile("(?<=[:T ])([01]\\d|2[0-3]):([0-5]\\d):([0-5]\\d|60)([.,]\\d+)?");
        private static final int REMEMBERED_DAYS = 1_000;

        /** Parsing a date costs more than all the rest of a line. */
        private final Map<String, Long> midnights = new HashMap<>();

        LogLine parse(String line) {
            Matcher time = TIME.matcher(line);
            if (!time.find()) {
                return new Unreadable("no [time] before a quoted request");
            }
            int end = closingQuote(line, time.end());
            Matcher answer = STATUS_AND_SIZE.matcher(line);
            // A server that does not escape quotes may have left some within the request.
            if (end < 0 || !answer.find(end)) {
                return new Unreadable("no status and size after the request");
            }
            Long second = second(time.group(1));
            if (second == null) {
                return new Unreadable("no such time");
            }
            List<String> extras = quotedFields(line, answer.end());
            String agent = extras.size() > 1 ? extras.get(1) : "";
            String forwarded = extras.size() > 2
                            && extras.get(2).length() <= 200
                            && ADDRESSES.matcher(extras.get(2)).matches()
                    ? extras.get(2)
                    : "";
            return new Request(
                    second,
                    client(line.substring(0, time.start())) + " " + forwarded + " " + agent,
                    line.substring(time.end(), answer.start()),
                    Integer.parseInt(answer.group(1)),
                    answer.group(2).equals("-") ? 0 : Long.parseLong(answer.group(2)),
                    agent);
        }

        private @Nullable Long second(String text) {
            Matcher time = TIME_OF_DAY.matcher(text);
            if (!time.find()) {
                return null;
            }
            if (midnights.size() > REMEMBERED_DAYS) {
                midnights.clear();
            }
            String day = text.substring(0, time.start()) + "00:00:00" + text.substring(time.end());
            try {
                return midnights.computeIfAbsent(day, Parser::parseTime)
                        + 3_600L * Integer.parseInt(time.group(1))
                        + 60L * Integer.parseInt(time.group(2))
                        + Integer.parseInt(time.group(3));
            } catch (DateTimeParseException e) {
                return null;
            }
        }

        /** A time without a zone is taken for UTC. */
        private static long parseTime(String text) {
            var read = (text.indexOf('/') < 0 ? DateTimeFormatter.ISO_DATE_TIME : COMMON_TIME)
                    .parseBest(text, OffsetDateTime::from, LocalDateTime::from);
            return read instanceof OffsetDateTime zoned
                    ? zoned.toEpochSecond()
                    : LocalDateTime.from(read).toEpochSecond(ZoneOffset.UTC);
        }

        /** The address stands before the identity, which is "-" in practice, and after the virtual host if there is one. */
        private static String client(String prefix) {
            List<String> fields = List.of(BLANKS.split(prefix.strip(), -1));
            int dash = fields.subList(1, fields.size()).indexOf("-");
            int at = dash >= 0 ? dash : Math.max(0, fields.size() - 3);
            return (at > 0 ? fields.get(at - 1) + " " : "")
                    + CLIENT_PORT.matcher(fields.get(at)).replaceFirst("$1");
        }

        /** The referrer, the user agent and the field after them, as far as they are there. */
        private static List<String> quotedFields(String line, int from) {
            List<String> fields = new ArrayList<>();
            int open = line.indexOf('"', from);
            while (open >= 0 && fields.size() < 3) {
                int close = closingQuote(line, open + 1);
                fields.add(line.substring(open + 1, close < 0 ? line.length() : close));
                open = close < 0 ? -1 : line.indexOf('"', close + 1);
            }
            return fields;
        }

        private static int closingQuote(String line, int from) {
            int at = from;
            while (at < line.length() && line.charAt(at) != '"') {
                at += line.charAt(at) == '\\' ? 2 : 1;
            }
            return at < line.length() ? at : -1;
        }
    }
}
