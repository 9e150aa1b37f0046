package dev.freshet.lease;

import dev.freshet.url.Eurl;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What a registered edge adds to a poll that it sends anyway. It renews the lease.
 *
 * @param token from the last receipt; 0 before the first
 * @param number rises with each renewal, so that one that was held up on its way is known for it
 * @param requested pages that the edge has fetched since it last said so
 * @param discarded pages in which it is no longer interested
 */
public record Renewal(String name, long token, long number, List<Claim> requested, List<Claim> discarded) {
    /** The most claims in one renewal. A larger register goes up in steps. */
    public static final int MAX_CLAIMS = 4_096;

    /** What {@link #name} must match. */
    public static final Pattern NAME = Pattern.compile("[\\w.:-]{1,100}");

    /**
     * One page.
     *
     * @param countedAt the {@link Receipt#mark} under which this edge was last counted for it; 0 if it was not
     */
    public record Claim(Eurl page, long countedAt) {}

    public Renewal {
        requested = List.copyOf(requested);
        discarded = List.copyOf(discarded);
        if (!NAME.matcher(name).matches() || requested.size() + discarded.size() > MAX_CLAIMS) {
            throw new IllegalArgumentException("a renewal needs a plain name, and at most " + MAX_CLAIMS + " pages");
        }
    }
}
