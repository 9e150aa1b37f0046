package dev.freshet.audit;

import dev.freshet.core.Ticker;
import dev.freshet.store.Page;
import dev.freshet.web.Rendering;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What comparisons have found since the start: a count for each result, and the latest mismatches. */
final class Findings {
    static final int MAX_MISMATCHES = 100;

    /** A stored page that was wrong, and how many times it was found so. */
    record Mismatch(
            String time,
            String url,
            String route,
            String variant,
            long ageSeconds,
            int times,
            List<Difference> differences) {}

    private final Clock clock;
    private final Ticker ticker;
    private final boolean showValues;
    private final Map<Result, LongAdder> counts = new EnumMap<>(Result.class);
    /** By URL and variant, oldest first, so that one busy page cannot push out the rest. */
    private final Map<List<String>, Mismatch> mismatches = new LinkedHashMap<>();

    Findings(Clock clock, Ticker ticker, boolean showValues) {
        this.showValues = showValues;
        this.clock = clock;
        this.ticker = ticker;
        for (Result result : Result.values()) {
            counts.put(result, new LongAdder());
        }
    }

    void count(Result result) {
        Objects.requireNonNull(counts.get(result)).increment();
    }

    synchronized void keep(Page page, Rendering stored, List<Difference> differences) {
        String url = page.resource().toString();
        List<String> key = List.of(url, page.variant());
        Mismatch earlier = mismatches.remove(key);
        mismatches.put(
                key,
                new Mismatch(
                        clock.instant().toString(),
                        url,
                        page.resource().route().toString(),
                        showValues ? page.variant() : namesIn(page.variant()),
                        TimeUnit.NANOSECONDS.toSeconds(ticker.nanos() - stored.nanos()),
                        earlier == null ? 1 : earlier.times() + 1,
                        differences));
        if (mismatches.size() > MAX_MISMATCHES) {
            mismatches.remove(mismatches.keySet().iterator().next());
        }
    }

    /** A variant has a line for each header, whose value may be a key or a token. */
    private static String namesIn(String variant) {
        return variant.lines().map(line -> line.replaceFirst("[: ].*", "")).collect(Collectors.joining(", "));
    }

    long countOf(Result result) {
        return Objects.requireNonNull(counts.get(result)).sum();
    }

    Map<String, Long> counts() {
        Map<String, Long> byCode = new LinkedHashMap<>();
        counts.forEach((result, count) -> byCode.put(result.code(), count.sum()));
        return byCode;
    }

    /** Of the pages that got a verdict; null before the first. */
    @Nullable
    Double freshShare() {
        long fresh = countOf(Result.FRESH);
        long judged = fresh + countOf(Result.STALE);
        return judged == 0 ? null : (double) fresh / judged;
    }

    synchronized List<Mismatch> newestFirst() {
        List<Mismatch> all = new ArrayList<>(mismatches.values());
        Collections.reverse(all);
        return all;
    }
}
