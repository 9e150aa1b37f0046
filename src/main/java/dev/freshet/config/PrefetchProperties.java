package dev.freshet.config;

import dev.freshet.core.SetupException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Whether an edge fetches a changed page again before a reader asks for it.
 *
 * @param policy Which pages are prefetched.
 * @param priority Whether a registered edge's prefetches are served at once. If not, they wait for the upstream's
 *     next broadcast list, from which other edges gain too.
 * @param rate The most pages that an edge fetches ahead in a second, pushed ones included.
 * @param pages The most pages that are marked by value. For par, the most read ones, marked whatever their ratio.
 * @param beta For par: the most prefetches for each access that a marked page may have had.
 * @param lowCharge For par: the share of the battery at or below which the ratio counts. With 1 it always does.
 * @param validationDelay What a hit costs. A page that saves less time than this has no value.
 * @param targetTime For avp-t: how long a charge should last.
 * @param battery A file that holds the charge in percent, such as /sys/class/power_supply/BAT0/capacity.
 * @param cycle How often the counts of accesses, updates and prefetches are aged.
 * @param forgetAfter How long a page that nobody reads is still prefetched, or registered upstream.
 */
@ConfigurationProperties("freshet.prefetch")
public record PrefetchProperties(
        @DefaultValue("off") Scheme policy,
        @DefaultValue("false") boolean priority,
        @DefaultValue("20") int rate,
        @DefaultValue("100") int pages,
        @DefaultValue("2") double beta,
        @DefaultValue("1") double lowCharge,
        @DefaultValue("1ms") Duration validationDelay,
        @DefaultValue("8h") Duration targetTime,
        @Nullable Path battery,
        @DefaultValue("1m") Duration cycle,
        @DefaultValue("1h") Duration forgetAfter) {

    public enum Scheme {
        /** Only what the upstream pushes. */
        OFF,
        /** By the prefetch-access ratio. */
        PAR,
        /** By value. */
        VP,
        /** By value, so that the battery lasts for a target time. */
        AVP_T,
        /** By value, and less as the battery runs down. */
        AVP_P
    }

    public PrefetchProperties {
        Ranges.between("rate", rate, 1, 1_000);
        Ranges.between("pages", pages, 0, 65_536);
        Ranges.positive("target-time", targetTime);
        Ranges.positive("cycle", cycle);
        Ranges.positive("forget-after", forgetAfter);
        if (!(beta > 0) || !(lowCharge >= 0 && lowCharge <= 1) || validationDelay.isNegative()) {
            throw new IllegalArgumentException(
                    "beta must be above 0, low-charge between 0 and 1, and validation-delay at least 0");
        }
        if (battery == null && (policy == Scheme.AVP_T || policy == Scheme.AVP_P)) {
            throw new SetupException("This prefetch policy needs freshet.prefetch.battery, such as"
                    + " /sys/class/power_supply/BAT0/capacity.");
        }
    }
}
