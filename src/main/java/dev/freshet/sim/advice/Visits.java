package dev.freshet.sim.advice;

import com.google.common.hash.Hashing;
import dev.freshet.core.SetupException;
import dev.freshet.url.PageUrl;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What access logs say of a site's page views, and what in them could not be read. */
public final class Visits {
    private static final int SHOWN_LINES = 5;
    private static final int SHOWN_CHARACTERS = 100;
    private static final Pattern GET =
            Pattern.compile("GET +(?:(?i:https?)://[^/ ]*)?(/.*?)(?: HTTP/[\\d.]+)?", Pattern.DOTALL);
    private static final Set<String> FILES = Set.of(
            "css", "js", "mjs", "map", "png", "jpg", "jpeg", "gif", "webp", "avif", "svg", "ico", "bmp", "woff",
            "woff2", "ttf", "otf", "eot", "mp3", "mp4", "webm", "ogg", "pdf", "zip", "gz", "wasm");
    private static final List<String> ROBOTS = List.of("bot/", "bot-", "bot;", "bot)", "crawler", "spider", "slurp");

    /** The worker keeps no larger page. */
    private static final int MAX_PAGE_BYTES = 2 << 20;

    private final LogLine.Parser parser = new LogLine.Parser();
    private final Sample sample = new Sample();
    private final LongSummaryStatistics sizes = new LongSummaryStatistics();
    private final List<String> shown = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private long lines;
    private long unreadable;
    private long views;

    /** Adds a log, which the caller closes. */
    public void read(String name, InputStream in) throws IOException {
        String label = harmless(name);
        if (!LogText.read(label, in, (number, line, whole) -> take(label, number, line, whole))) {
            warnings.add(label + " is a truncated or damaged gzip file; what came before the damage was read.");
        }
    }

    /** What was read and what was not, as lines for the operator. */
    public List<String> summary() {
        List<String> summary = new ArrayList<>();
        summary.add(String.format(
                Locale.ROOT,
                "Read %d lines: %d page views, %d other requests, %d unreadable.",
                lines,
                views,
                lines - views - unreadable,
                unreadable));
        summary.addAll(shown);
        if (unreadable > shown.size()) {
            summary.add("  and " + (unreadable - shown.size()) + " more");
        }
        summary.addAll(warnings);
        return summary;
    }

    /** The page views to replay. */
    Sample sample() {
        if (lines == 0) {
            throw new SetupException("The log is empty; give --access-log one with requests in it.");
        } else if (unreadable == lines) {
            throw new SetupException(
                    "No line could be read; give --access-log a log in the common or the combined format.");
        } else if (views == 0) {
            throw new SetupException(
                    "The log has no page views: a GET answered 200 or 304, not for a static file and not by a robot.");
        }
        return sample;
    }

    /** The mean size of the pages that were sent whole, or 0 if the log gives none. */
    int meanBytes() {
        return (int) sizes.getAverage();
    }

    private void take(String name, long number, String line, boolean whole) {
        lines++;
        LogLine read = whole ? parser.parse(line) : new LogLine.Unreadable("over 65,536 characters");
        if (read instanceof LogLine.Request request) {
            take(request);
        } else if (read instanceof LogLine.Unreadable bad && ++unreadable <= SHOWN_LINES) {
            String start = line.length() > SHOWN_CHARACTERS ? line.substring(0, SHOWN_CHARACTERS) + "..." : line;
            shown.add("  " + name + ", line " + number + " (" + bad.why() + "): " + harmless(start));
        }
    }

    private void take(LogLine.Request request) {
        Matcher get = GET.matcher(request.request());
        if ((request.status() != 200 && request.status() != 304)
                || request.bytes() > MAX_PAGE_BYTES
                || !get.matches()) {
            return;
        }
        PageUrl url = PageUrl.ofTarget(get.group(1));
        String path = url.path();
        String agent = request.agent().toLowerCase(Locale.ROOT);
        if (FILES.contains(path.substring(path.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT))
                || path.startsWith("/_freshet/")
                || ROBOTS.stream().anyMatch(agent::contains)) {
            return;
        }
        int bytes = request.status() == 200 ? (int) request.bytes() : 0;
        if (bytes > 0) {
            sizes.accept(bytes);
        }
        views++;
        long visitor =
                Hashing.murmur3_128().hashUnencodedChars(request.visitor()).asLong();
        sample.add(new View(request.second(), visitor, url.eurl().bits(), bytes));
    }

    /** Spells out whatever could steer a terminal, or reorder or hide text on it. */
    public static String harmless(String text) {
        StringBuilder plain = new StringBuilder();
        text.codePoints().forEach(point -> {
            switch (Character.getType(point)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR ->
                    plain.append(String.format(Locale.ROOT, point < 256 ? "\\x%02x" : "\\u{%x}", point));
                default -> plain.appendCodePoint(point);
            }
        });
        return plain.toString();
    }
}
