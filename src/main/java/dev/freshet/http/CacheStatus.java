package dev.freshet.http;

import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** This cache's member of the {@code Cache-Status} header (RFC 9211). */
public final class CacheStatus {
    public static final String HEADER = "Cache-Status";
    public static final String HIT = "freshet; hit";

    private static final Pattern KEPT = Pattern.compile(";\\s*(hit|stored)\\b");

    private CacheStatus() {}

    /** Why a request went to the origin. */
    public enum Forward {
        BYPASS,
        METHOD,
        MISS,
        REQUEST,
        STALE;

        private String member() {
            return "freshet; fwd=" + name().toLowerCase(Locale.ROOT);
        }

        public String stored(boolean revalidated) {
            return member() + (revalidated ? "; fwd-status=304" : "") + "; stored";
        }

        public String because(Reason reason) {
            return member() + detail(reason);
        }
    }

    public static String staleHit(Reason reason) {
        return HIT + detail(reason);
    }

    /** For an answer that came from neither the store nor the origin. */
    public static String ownAnswer(Reason reason) {
        return "freshet" + detail(reason);
    }

    /** The header's whole value: the caches nearer to the origin, then this one. */
    public static String after(Headers upstream, String member) {
        return upstream.has(HEADER) ? String.join(", ", upstream.all(HEADER)) + ", " + member : member;
    }

    /** Whether the nearest Freshet upstream chose not to keep the response, whatever other caches lie between. */
    public static boolean refusedUpstream(Headers response) {
        List<Boolean> kept = keptAlongTheWay(response);
        return !kept.isEmpty() && !kept.get(kept.size() - 1);
    }

    /** For each Freshet that a response has passed, the nearest last, whether that has a copy. */
    public static List<Boolean> keptAlongTheWay(Headers response) {
        return Fields.list(response, HEADER).stream()
                .filter(member -> member.startsWith("freshet;"))
                .map(member -> KEPT.matcher(member).find())
                .toList();
    }

    public static String detail(Reason reason) {
        return "; detail=" + reason.code();
    }
}
