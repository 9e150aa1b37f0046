package dev.freshet.store;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import dev.freshet.report.Stamp;
import dev.freshet.url.Resource;
import org.jspecify.annotations.Nullable;

/** One stored response. Two pages are the same only if they are one object. */
public final class Page {
    private static final Interner<String> NAMES = Interners.newWeakInterner();

    private final Resource resource;
    private final String variant;
    private final Content content;
    private final long keepUntilNanos;
    private volatile @Nullable Stamp stamp;
    private volatile @Nullable Object statistics;

    /**
     * Describes a page.
     *
     * @param variant the request's values of the headers that it varies on; empty if there are none
     * @param keepUntilNanos when the store lets go of it, which for a tracked page ends its life
     * @param stamp present if and only if the page is tracked
     */
    public Page(Resource resource, String variant, Content content, long keepUntilNanos, @Nullable Stamp stamp) {
        this.resource = new Resource(NAMES.intern(resource.scheme()), NAMES.intern(resource.host()), resource.url());
        this.variant = NAMES.intern(variant);
        this.content = content;
        this.keepUntilNanos = keepUntilNanos;
        this.stamp = stamp;
    }

    public Resource resource() {
        return resource;
    }

    public String variant() {
        return variant;
    }

    public Content content() {
        return content;
    }

    public long keepUntilNanos() {
        return keepUntilNanos;
    }

    public @Nullable Stamp stamp() {
        return stamp;
    }

    /** Gives a tracked page a stamp at which it was still stored. */
    public void restamp(Stamp later) {
        stamp = later;
    }

    /** What the dashboard keeps about this page. A weak map would cost 150 bytes more for each. */
    public @Nullable Object statistics() {
        return statistics;
    }

    public void keepStatistics(Object kept) {
        statistics = kept;
    }

    @Override
    public String toString() {
        return resource.toString();
    }
}
