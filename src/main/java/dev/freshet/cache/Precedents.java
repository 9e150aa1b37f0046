package dev.freshet.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.primitives.Ints;
import dev.freshet.footprint.Footprint;
import dev.freshet.index.PageIndex;
import dev.freshet.store.Page;
import java.lang.ref.WeakReference;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What joins were last narrowed to, and for which page. Any commit that changes a join's keys drops that page. So
 * while it is tracked under that join, it is a witness that the probes would still give the same answers.
 */
final class Precedents {
    static final long MAX_BYTES = 4 << 20;

    /** It must not keep a body that the store has let go. */
    private record Entry(Footprint narrowed, WeakReference<Page> witness) {}

    private final Cache<Footprint, Entry> entries = Caffeine.newBuilder()
            .maximumWeight(MAX_BYTES)
            .<Footprint, Entry>weigher(
                    (wide, entry) -> Ints.saturatedCast(PageIndex.weigh(wide) + PageIndex.weigh(entry.narrowed())))
            .executor(Runnable::run)
            .build();

    /** Notes that a page is now indexed under {@code narrowed}. */
    void put(Footprint wide, Footprint narrowed, Page witness) {
        entries.put(wide, new Entry(narrowed, new WeakReference<>(witness)));
    }

    /** What a join has been narrowed to, or null if it must be probed. */
    @Nullable
    Footprint find(Footprint wide, BiPredicate<Page, Footprint> isTracked) {
        Entry entry = entries.getIfPresent(wide);
        if (entry == null) {
            return null;
        }
        Page witness = entry.witness().get();
        return witness != null && isTracked.test(witness, entry.narrowed()) ? entry.narrowed() : null;
    }
}
