package dev.freshet.config;

import dev.freshet.core.SetupException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.util.unit.DataSize;

/**
 * The HTTP cache.
 *
 * @param maxAge How long a tracked page is kept if no change drops it and the origin names no lifetime. Also caps heuristic lifetimes.
 * @param maxBody The largest body that is stored. A larger one streams through uncached.
 * @param maxBuffered The memory for all bodies that are still arriving, and for pages over 256KB that are still being sent. Past it, responses stream through uncached.
 * @param maxHold How long after its first byte a body of unknown length may still arrive, and how long one of known length may stall, before it streams through uncached.
 * @param shareWait How long a request waits for another's render of the same page, or for its turn at the origin.
 * @param maxRenders The most misses of shared pages that are at the origin at once, so that an emptied cache does not stampede it.
 * @param maxQueuedRenders The most misses that wait for their turn; more get 503.
 * @param keepStale How long an untracked response is kept past its lifetime, to be revalidated.
 * @param ignoreAnalyticsCookies Whether well-known analytics cookies are ignored.
 * @param rewriteLinks Whether links and GET forms in stored HTML are rewritten to type B.
 */
@ConfigurationProperties("freshet.http")
public record HttpProperties(
        @DefaultValue("1h") @DurationUnit(ChronoUnit.SECONDS)
        Duration maxAge,

        @DefaultValue("8MB") DataSize maxBody,
        @DefaultValue("64MB") DataSize maxBuffered,

        @DefaultValue("1s") @DurationUnit(ChronoUnit.SECONDS)
        Duration maxHold,

        @DefaultValue("20s") @DurationUnit(ChronoUnit.SECONDS)
        Duration shareWait,

        @DefaultValue("128") int maxRenders,
        @DefaultValue("512") int maxQueuedRenders,

        @DefaultValue("10m") @DurationUnit(ChronoUnit.SECONDS)
        Duration keepStale,

        @DefaultValue("true") boolean ignoreAnalyticsCookies,
        @DefaultValue("false") boolean rewriteLinks) {

    public HttpProperties {
        requireSpan("freshet.http.max-age", maxAge);
        requireSpan("freshet.http.max-hold", maxHold);
        requireSpan("freshet.http.share-wait", shareWait);
        requireSpan("freshet.http.keep-stale", keepStale);
        Ranges.between("max-renders", maxRenders, 1, 65_536);
        Ranges.between("max-queued-renders", maxQueuedRenders, 0, 65_536);
        if (maxBody.toBytes() < 1 || maxBody.compareTo(DataSize.ofMegabytes(512)) > 0) {
            throw new SetupException("freshet.http.max-body must be between 1B and 512MB; try 8MB.");
        }
        if (maxBuffered.compareTo(maxBody) < 0) {
            throw new SetupException(
                    "freshet.http.max-buffered is less than freshet.http.max-body; raise it to several times that.");
        }
    }

    /** Refuses a time that is not positive, or so long that it must be a slip. */
    public static void requireSpan(String key, Duration value) {
        if (value.isNegative() || value.isZero() || value.toDays() > 3650) {
            throw new SetupException(key + " must be more than zero and at most 3650d; write it like 30s, 10m or 1h.");
        }
    }
}
