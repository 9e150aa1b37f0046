package dev.freshet.upstream;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.cache.DropCause;
import dev.freshet.core.Reason;
import dev.freshet.http.StoredHeaders;
import dev.freshet.store.Page;
import dev.freshet.url.Eurl;
import dev.freshet.web.Copy;
import dev.freshet.web.Refills;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The pages that this node has dropped lately, by eURL, so that they can be rendered again. It knows no client. */
public final class Outdated {
    private static final long MAX_CHARS = 8 << 20;
    private static final int NAME_OVERHEAD = 256;

    /** The most hosts and variants that are rendered again for one eURL. */
    private static final int MAX_NAMES = 8;

    /** Each name with its page's size. */
    private final Cache<Eurl, Map<Refills.Name, Integer>> pages = Caffeine.newBuilder()
            .maximumWeight(MAX_CHARS)
            .<Eurl, Map<Refills.Name, Integer>>weigher((eurl, names) -> names.keySet().stream()
                    .mapToInt(name -> NAME_OVERHEAD + name.length())
                    .sum())
            .expireAfterWrite(Duration.ofMinutes(1))
            .executor(Runnable::run)
            .build();

    /** Notes a tracked page's end, unless it was dropped for want of room or has a successor. */
    public void dropped(Page page, Reason cause) {
        if (cause == DropCause.EVICTED || cause == DropCause.REPLACED || !(page.content() instanceof Copy copy)) {
            return;
        }
        pages.asMap().compute(eurlOf(page), (same, old) -> {
            Map<Refills.Name, Integer> names = new HashMap<>(old == null ? Map.of() : old);
            if (names.size() < MAX_NAMES) {
                names.put(Refills.Name.of(page), copy.response().body().size());
            }
            return names;
        });
    }

    long size(Eurl page) {
        return pages.asMap().getOrDefault(page, Map.of()).values().stream()
                .mapToLong(Integer::longValue)
                .sum();
    }

    Set<Refills.Name> take(Eurl page) {
        Map<Refills.Name, Integer> names = pages.asMap().remove(page);
        return names == null ? Set.of() : names.keySet();
    }

    /** What reports call a stored page. The gateway's word counts, since its rules may ignore part of a URL. */
    public static Eurl eurlOf(Page page) {
        return Optional.ofNullable(((Copy) page.content()).response().headers().first(StoredHeaders.EURL))
                .flatMap(Eurl::parse)
                .orElseGet(page.resource().url()::eurl);
    }
}
